// node --import this: Effect and core are those of the Effect 4 line, so the same contenders run on both.
import { register } from "node:module"

register("./resolve.js", import.meta.url)
