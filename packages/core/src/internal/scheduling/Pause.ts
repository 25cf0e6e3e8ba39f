import { type Limit, NOT_YET } from "./Limit.js"

/** Lets nothing start, for as long as it is among the limits. */
export class Pause implements Limit {
  allowsAt(): number {
    return NOT_YET
  }
}
