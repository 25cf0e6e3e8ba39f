// Runs the modules that its arguments name, in turn, each in its own folder. Loading Effect takes far longer than a
// snippet does, so they share this process. It prints a NUL after each, and the first that fails ends it.
import { dirname } from "node:path"
import { pathToFileURL } from "node:url"

for (const path of process.argv.slice(2)) {
  process.chdir(dirname(path))
  await import(pathToFileURL(path).href)
  process.stdout.write("\0")
}
