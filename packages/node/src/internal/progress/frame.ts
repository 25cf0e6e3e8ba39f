/**
 * The control sequences that draw rows, and leave the cursor at their start.
 *
 * When its window gets narrower, one terminal wraps its rows anew and another cuts them off, so no count of rows holds
 * from one frame to the next. Every terminal does keep the cursor's place in the line that it is on.
 */
const CSI = "\x1b["

/** Erases the cursor's row and all below. Terminals such as tmux scroll the screen away at "erase below" from its corner. */
export const ERASE: string = `\r${CSI}2K${CSI}C${CSI}J\r`

/** Starts a row by running over the edge, which makes it a part of the same line. */
const NEXT_ROW = `${CSI}9999C  `

const up = (rows: number): string => (rows > 0 ? `${CSI}${rows}A` : "")

/** Replaces the last frame. A row that has become too long since we learnt the width is cut off, not wrapped. */
export const frameOf = (rows: ReadonlyArray<string>): string => {
  const below = rows.length - 1
  const text = rows.map((row) => `\r${CSI}9999X${row}`).join(`${CSI}B`)
  return `${ERASE}${NEXT_ROW.repeat(below)}${up(below)}${CSI}?7l${text}${CSI}?7h${up(below)}\r`
}
