import * as Hash from "effect/Hash"
import { Backlog } from "./Backlog.js"
import type { Call } from "./Call.js"
import type { Thread } from "./Thread.js"

/** Room for one thread. A pool has `size` of these, and they outlive the threads that come and go in them. */
export class Place {
  thread: Thread | undefined = undefined
  /** The waiting calls whose keys belong here. */
  readonly backlog: Backlog<Call> = new Backlog()
  /** How many threads in a row have died here with no task to show for it. */
  futileStarts: number = 0
  /** Runs during the pause before the next try. */
  retryTimer: NodeJS.Timeout | undefined = undefined
  /** Since when, on the Clock, its thread has had nothing to do. Only a pool that can shrink keeps track. */
  idleSince: number | undefined = undefined

  get isVacant(): boolean {
    return this.thread === undefined && this.retryTimer === undefined
  }
}

/** A prime, so that keys with a common factor still fill all buckets. */
const buckets = 4093

/**
 * Gives each key a place for good. New keys take the places in turn, so that even a few are spread evenly. They are
 * remembered by a bucket of their hash, so that memory stays flat however many there are.
 */
export class Keys {
  private readonly placeOfBucket = new Map<number, Place>()

  constructor(private readonly places: ReadonlyArray<Place>) {}

  placeOf(key: unknown): Place {
    const bucket = (Hash.hash(key) >>> 0) % buckets
    let place = this.placeOfBucket.get(bucket)
    if (place === undefined) {
      place = this.places[this.placeOfBucket.size % this.places.length]!
      this.placeOfBucket.set(bucket, place)
    }
    return place
  }
}
