import type { Transferable } from "node:worker_threads"
import type { Piece } from "./Call.js"
import { isPrimitive, makeCopier } from "./copying.js"

/** Pieces that travel together, with copies of their inputs. It has to be posted before the inputs can change. */
export interface Message {
  readonly pieces: Array<Piece>
  readonly inputs: Array<unknown>
  readonly buffers: Array<Uint8Array>
  transfer: ReadonlyArray<Transferable> | undefined
}

/** A piece whose input cannot be cloned, and the error that says why. */
export type Refusal = readonly [piece: Piece, error: unknown]

/** An input larger than this travels alone, so that a thread which cannot hold it is known to have died of it. */
const maxSharedSize = 128
const maxSharedText = 4096

const isSmallPrimitive = (input: unknown): boolean =>
  typeof input === "string" ? input.length <= maxSharedText : isPrimitive(input)

/** Copies each input by itself: an object that was twice in a message would arrive as one, shared by two tasks. */
const toMessage = (piece: Piece): Message & { readonly isSmall: boolean } => {
  const { call, count, from } = piece
  const inputs = call.order.inputs.slice(from, from + count)
  const buffers: Array<Uint8Array> = []
  const borrowed = count > 1 ? new Set<unknown>() : undefined
  let transfer = call.order.transfer
  let isSmall = transfer === undefined
  for (let index = 0; index < inputs.length; index++) {
    if (transfer === undefined && isSmallPrimitive(inputs[index])) continue
    const copier = makeCopier(transfer, borrowed)
    inputs[index] = copier.copy(inputs[index])
    for (const bytes of copier.buffers) buffers.push(bytes)
    if (transfer !== undefined) transfer = copier.transfer
    if (copier.borrows || copier.size > maxSharedSize) isSmall = false
  }
  return { pieces: [piece], inputs, buffers, transfer, isSmall }
}

/** Groups pieces into messages, and posts each. Only small calls of `run` for one task share a message. */
export const postAll = (
  pieces: ReadonlyArray<Piece>,
  post: (message: Message) => void,
  refused: Array<Refusal>
): void => {
  const tryPost = (message: Message | undefined): void => {
    if (message === undefined) return
    try {
      post(message)
    } catch (error) {
      if (message.pieces.length === 1) refused.push([message.pieces[0]!, error])
      else for (const piece of message.pieces) postAll([piece], post, refused)
    }
  }

  let open: Message | undefined
  for (const piece of pieces) {
    const { inputs, kind, task, transfer } = piece.call.order
    const mayJoin = kind === "each" && open?.pieces[0]!.call.order.task === task
    if (mayJoin && transfer === undefined && isSmallPrimitive(inputs[0])) {
      open!.pieces.push(piece)
      open!.inputs.push(inputs[0])
      continue
    }
    let message
    try {
      message = toMessage(piece)
    } catch (error) {
      refused.push([piece, error])
      continue
    }
    if (mayJoin && message.isSmall) {
      open!.pieces.push(piece)
      open!.inputs.push(message.inputs[0])
      open!.buffers.push(...message.buffers)
      continue
    }
    tryPost(open)
    open = kind === "each" && message.isSmall ? message : undefined
    if (open === undefined) tryPost(message)
  }
  tryPost(open)
}
