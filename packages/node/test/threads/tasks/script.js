import { realpathSync } from "node:fs"
import { pathToFileURL } from "node:url"

const isProgram = pathToFileURL(realpathSync(process.argv[1])).href === import.meta.url

export default () => isProgram
