import { readdirSync } from "node:fs"
import { dirname, join, relative } from "node:path"
import { fileURLToPath } from "node:url"
import { type Command, example, run, timeProcess } from "../examples/process.js"
import type { Contender, Scenario, Suite } from "../Suite.js"

const serial = fileURLToPath(new URL("../examples/serialGrep.js", import.meta.url))
const root = dirname(fileURLToPath(import.meta.resolve("effect/package.json")))
const files = readdirSync(root, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map(({ name, parentPath }) => relative(root, join(parentPath, name)))

const scenario = (name: string, pattern: string): Scenario => {
  const contender =
    (...command: Command): Contender =>
    async () => {
      process.chdir(root)
      const expected = run(["grep", "-F", pattern, ...files]).printed
      return timeProcess([...command, pattern, ...files], 3, (printed) => printed === expected)
    }
  return {
    name,
    tasks: files.length,
    columns: ["median ms"],
    contenders: {
      grep: contender(...example("grep")),
      "serial loop": contender(process.execPath, serial),
      "`grep -F`": contender("grep", "-F")
    },
    targets: [{ against: ["serial loop"], ratio: 1 }]
  }
}

const suite: Suite = {
  title: "The grep example",
  method:
    `Whole processes, three a round, search the ${files.length.toLocaleString("en-US")} files of the \`effect\` ` +
    "package. The serial loop is Node's `readFileSync`, `split` and `includes`.",
  scenarios: [scenario("A rare word", "Semaphore"), scenario("A common word", "export")]
}

export default suite
