// What one would write without a library: serialGrep.js <pattern> <file…>
import { readFileSync } from "node:fs"

const [pattern = "", ...files] = process.argv.slice(2)

for (const file of files) {
  const lines = readFileSync(file, "utf8").split("\n")
  const found = lines.filter((line) => line.includes(pattern)).map((line) => `${file}:${line}\n`)
  if (found.length > 0) process.stdout.write(found.join(""))
}
