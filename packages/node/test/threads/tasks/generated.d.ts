export const bufferMark: number
export const generate: (seed: number, options?: { failure?: boolean }) => { value: unknown }
