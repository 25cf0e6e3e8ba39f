let waited

export default (bytes) => Buffer.from(bytes.toString().toUpperCase())
export function* count() {
  for (let n = 0; ; n++) yield n
}
export function* wait(_, { signal }) {
  try {
    for (;;) yield 1
  } finally {
    waited = signal.aborted ? "aborted" : "not aborted"
  }
}
export const lastWait = () => waited
export const raise = () => Promise.reject(Object.assign(new Error("raised"), { code: "E_TOUR" }))
export const teardown = () => console.log("teardown")
