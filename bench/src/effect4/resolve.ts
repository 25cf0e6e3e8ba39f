import type { ResolveHook } from "node:module"

const parentURL = new URL("../../../v4/core/package.json", import.meta.url).href

export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier, /^(effect|@parallelizer\/core)(\/|$)/.test(specifier) ? { ...context, parentURL } : context)
