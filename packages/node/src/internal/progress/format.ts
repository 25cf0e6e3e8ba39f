/** What one frame shows. */
export interface State {
  readonly label: string
  readonly done: number
  readonly total: number
  readonly failed: number
  readonly interrupted: number
  readonly paused: boolean
  readonly perSecond: number | undefined
}

const BAR = 20

const rate = (perSecond: number): string => {
  const [count, unit] =
    perSecond >= 1 ? [perSecond, "s"] : perSecond * 60 >= 1 ? [perSecond * 60, "min"] : [perSecond * 3600, "h"]
  return `${count.toFixed(count < 10 ? 1 : 0)}/${unit}`
}

const time = (seconds: number): string => {
  const minutes = Math.floor(seconds / 60)
  if (minutes === 0) return `${seconds}s`
  return minutes < 60 ? `${minutes}m ${seconds % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`
}

/** The line, with a bar if `width` leaves room for one. */
export const format = (state: State, width: number): string => {
  const { done, failed, interrupted, paused, perSecond, total } = state
  const part = (whole: number) => (total === 0 ? 0 : Math.floor((done * whole) / total))
  const join = (...parts: Array<string | false>) => parts.filter(Boolean).join("  ")
  // A label may be a file name, whose control characters must not steer the terminal.
  const label = state.label.replace(/\p{Cc}/gu, " ")
  const figures = join(
    `${done}/${total}`,
    `${part(100)}%`,
    failed > 0 && `${failed} failed`,
    interrupted > 0 && `${interrupted} interrupted`,
    paused ? "paused" : perSecond !== undefined && rate(perSecond),
    !paused && perSecond !== undefined && done < total && `${time(Math.ceil((total - done) / perSecond))} left`
  )
  const full = join(label, "█".repeat(part(BAR)).padEnd(BAR, "░"), figures)
  return full.length <= width ? full : join(label, figures)
}
