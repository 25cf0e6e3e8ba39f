/**
 * Version 2 of the envelope, which carries many calls in one job. It holds each call's request and reply as the text
 * of version 1, so a call is encoded, limited and refused exactly as if it had travelled alone.
 */

/** A call's place in its pack, and its reply. */
export type Reply = readonly [index: number, text: string]

/** The BullMQ name of a job whose call came out of a pack that lost its server. */
export const splitName = "split from a pack"

const listIn = (text: unknown, field: string): Array<unknown> | undefined => {
  if (typeof text !== "string" || text.startsWith('{"v":1,')) return undefined
  try {
    const fields = JSON.parse(text) as Record<string, unknown>
    return fields["v"] === 2 && Array.isArray(fields[field]) ? fields[field] : undefined
  } catch {
    return undefined
  }
}

const isReply = (entry: unknown): entry is Reply =>
  Array.isArray(entry) && Number.isInteger(entry[0]) && typeof entry[1] === "string"

/** A pack's data. */
export const writeCalls = (calls: ReadonlyArray<string>): string => JSON.stringify({ v: 2, calls })

/** The requests in a job's data, unless it is no pack. */
export const readCalls = (text: unknown): ReadonlyArray<unknown> | undefined => listIn(text, "calls")

/** A pack's return value, or a line of its log. */
export const writeReplies = (replies: ReadonlyArray<Reply>): string => JSON.stringify({ v: 2, replies })

/** The replies in a return value or a line of a log, unless it is something else. */
export const readReplies = (text: unknown): ReadonlyArray<Reply> | undefined => listIn(text, "replies")?.filter(isReply)
