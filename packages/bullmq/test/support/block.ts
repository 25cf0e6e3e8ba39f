// A task for Threads. It blocks its thread, as CPU-bound work does, without taking a core from other tests.
export default (millis: number): string => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, millis)
