import * as Effect from "effect/Effect"

export * from "effect/Supervisor"

export const unsafeTrack = () => {
  const fibers = new Set()
  return {
    value: Effect.sync(() => [...fibers]),
    onStart: (fiber) => fibers.add(fiber),
    onEnd: (fiber) => fibers.delete(fiber),
    onBlock() {},
    onUnblock() {}
  }
}
