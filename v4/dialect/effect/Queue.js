import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"

export * from "effect/Queue"

/** Effect 3's Queues and Mailboxes have methods where Effect 4 has functions. */
const withMethods = (queue) =>
  Object.assign(queue, {
    offer: (element) => Queue.offer(queue, element),
    offerAll: (elements) => Queue.offerAll(queue, elements),
    unsafeOffer: (element) => Queue.offerUnsafe(queue, element),
    take: Queue.take(queue),
    takeAll: Queue.clear(queue),
    clear: Queue.clear(queue),
    unsafeSize: () => Option.some(Queue.sizeUnsafe(queue)),
    size: Queue.size(queue),
    shutdown: Queue.shutdown(queue),
    end: Queue.end(queue),
    fail: (error) => Queue.fail(queue, error)
  })

export const make = (options) => Effect.map(Queue.make(options), withMethods)
export const unbounded = () => make()
export const bounded = (capacity) => make({ capacity })
export const dropping = (capacity) => make({ capacity, strategy: "dropping" })
export const sliding = (capacity) => make({ capacity, strategy: "sliding" })
export const takeAll = Queue.clear
