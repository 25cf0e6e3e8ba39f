// A serving process: server.js <JSON of Orders>. It tells its parent when it is ready, and ends with it.
import type { Orders } from "./cluster.js"

const orders = JSON.parse(process.argv[2]!) as Orders
process.on("disconnect", () => process.exit())
const { serve } = await (orders.library === "ours" ? import("./ours.js") : import("./bare.js"))
await serve(orders)
process.send!("ready")
