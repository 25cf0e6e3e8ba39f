export const make = (...values) => new Set(values)
