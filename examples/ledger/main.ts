import { serve } from "../common/serve.js"
import { readArgs } from "./args.js"
import { Ledger } from "./Ledger.js"
import { routes } from "./routes.js"

const { batch, file, port } = readArgs()

serve({ name: "ledger", port }, routes, Ledger.Default(file, batch))
