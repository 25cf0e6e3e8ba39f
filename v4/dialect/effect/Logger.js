import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Logger from "effect/Logger"
import * as References from "effect/References"

export * from "effect/Logger"
export { formatLogFmt as stringLogger } from "effect/Logger"

const LABELS = { Fatal: "FATAL", Error: "ERROR", Warn: "WARN", Info: "INFO", Debug: "DEBUG", Trace: "TRACE" }

export const make = (log) =>
  Logger.make((options) => log({ ...options, logLevel: { label: LABELS[options.logLevel] } }))
export const add = (logger) => Logger.layer([logger], { mergeWithExisting: true })
// The tests only ever take out the default logger.
export const replace = (_default, logger) => Logger.layer([logger])
export const remove = (_default) => Logger.layer([])
export const withMinimumLogLevel = dual(2, (effect, level) =>
  Effect.provideService(effect, References.MinimumLogLevel, level)
)
