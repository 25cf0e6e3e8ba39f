// Checks each packed package with publint and Are The Types Wrong.
import { join } from "node:path"
import { lines, pack, root, run, temporaryFolder } from "./repo.js"
import { publicModules } from "./declarations.js"

const bin = (name: string) => join(root, "scripts/node_modules/.bin", name)

for (const tarball of lines.flatMap((line) => pack(line, temporaryFolder()))) {
  const name = /parallelizer-(\w+)-[\d.]+\.tgz$/.exec(tarball)![1]!
  const subpaths = publicModules(name).map((module) => `./${module}`)
  run(root, [bin("publint"), "run", "--strict", tarball])
  run(root, [
    bin("attw"),
    tarball,
    "--profile",
    "esm-only",
    "--format",
    "table-flipped",
    "--entrypoints",
    ".",
    ...subpaths
  ])
}
