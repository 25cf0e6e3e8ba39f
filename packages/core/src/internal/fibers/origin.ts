import * as Tracer from "effect/Tracer"
import { annotationsOf, type AnyFiber, jobOf, spanOf } from "#fibers/current"
import type { Origin } from "./Job.js"

/** A span holds its parent, so tasks that each call the next would keep them all. At this depth only the ids pass on. */
const DEEPEST = 64

/** The origin of `fiber`. Gives `known` itself if nothing differs, so that origins mostly compare by identity. */
export const originOf = (fiber: AnyFiber, known?: Origin): Origin => {
  const span = spanOf(fiber)
  const annotations = annotationsOf(fiber)
  if (known !== undefined && known.span === span && known.annotations === annotations) return known
  const outer = jobOf(fiber)?.origin
  if (span === undefined || outer === undefined) return { span, annotations, depth: 0 }
  const depth = outer.span === span ? outer.depth : outer.depth + 1
  if (depth < DEEPEST) return { span, annotations, depth }
  const { sampled, spanId, traceId } = span
  return { span: Tracer.externalSpan({ sampled, spanId, traceId }), annotations, depth: 0 }
}
