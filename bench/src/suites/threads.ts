import type { Scenario, Suite } from "../Suite.js"
import { firstAnswer, ours, piscina, plainLoop, startUp, threads, throughput, tinypool } from "../threads/contenders.js"
import { speedUpChart } from "../threads/speedUpChart.js"

const stepsPerMicro = 535
const peers = ["Piscina", "Tinypool"]
const pool = ours("Parallel.map")
const loop = "plain loop"

const inputsOf = (tasks: number, micros: (index: number) => number) => () =>
  Array.from({ length: tasks }, (_, index) => Math.round(micros(index) * stepsPerMicro))

const against = (inputs: () => ReadonlyArray<number>) => ({
  Piscina: throughput(piscina, "each", inputs),
  Tinypool: throughput(tinypool, "each", inputs)
})

const cpuBound = (name: string, tasks: number, micros: (index: number) => number): Scenario => {
  const inputs = inputsOf(tasks, micros)
  const contenders = {
    "Threads map": throughput(pool, "map", inputs),
    "Threads run": throughput(pool, "each", inputs),
    ...against(inputs),
    [loop]: throughput(plainLoop, "map", inputs)
  }
  return { name, tasks, contenders }
}

const largeTargets = [
  { against: [loop], ratio: 1.8 },
  { against: peers, ratio: 1 }
]

const bySize: ReadonlyArray<Scenario> = [
  { ...cpuBound("1 µs tasks", 20_000, () => 1), rounds: 1 },
  { ...cpuBound("10 µs tasks", 30_000, () => 10), targets: [{ against: [loop], ratio: 1.6 }] },
  { ...cpuBound("100 µs tasks", 4000, () => 100), rounds: 1 },
  { ...cpuBound("1 ms tasks", 600, () => 1000), targets: largeTargets }
]

const noOpTasks = 50_000
const noOps = inputsOf(noOpTasks, () => 0)
const ids = () => Array.from({ length: 20_000 }, (_, id) => id)
const millionAwaits = () => Array.from({ length: 4 }, () => 1_000_000)

const suite: Suite = {
  title: "Threads",
  method:
    `Each pool has ${threads} threads, and is started and warmed up before the clock. A nominal µs is ` +
    `${stepsPerMicro} xorshift steps; the plain loop gives the real time. All but \`map\` make one call for each ` +
    "task, 256 in flight. The peers keep their other defaults; batching by hand would speed them up.",
  scenarios: [
    {
      name: "No-op tasks",
      tasks: noOpTasks,
      contenders: {
        "Threads run": throughput(pool, "each", noOps),
        "Threads run in Effect.forEach": throughput(ours("Effect.forEach"), "each", noOps),
        "Threads map": throughput(pool, "map", noOps),
        ...against(noOps)
      },
      targets: [
        { against: peers, ratio: 3 },
        { contender: "Threads map", against: peers, ratio: 30 }
      ]
    },
    {
      name: "Tasks that return a small record",
      tasks: ids().length,
      rounds: 1,
      contenders: {
        "Threads run": throughput(pool, "each", ids, "describe"),
        "Threads map": throughput(pool, "map", ids, "describe"),
        Piscina: throughput(piscina, "each", ids, "describe")
      }
    },
    {
      name: "Tasks that await a million times",
      tasks: millionAwaits().length,
      columns: ["median ms"],
      contenders: {
        "Threads run": throughput(pool, "each", millionAwaits, "awaitOften"),
        Piscina: throughput(piscina, "each", millionAwaits, "awaitOften")
      }
    },
    ...bySize,
    {
      // Half of all the work is in 15 tasks that come close together, after a long run of quick ones.
      ...cpuBound("Skewed mix: 6,000 tasks of 50 µs and 15 of 20 ms", 6015, (index) =>
        index >= 4000 && index < 4045 && index % 3 === 0 ? 20_000 : 50
      ),
      targets: largeTargets
    },
    {
      name: "From a new pool to its first answer",
      tasks: 1,
      columns: ["median ms"],
      contenders: { Threads: firstAnswer(pool), Piscina: firstAnswer(piscina), Tinypool: firstAnswer(tinypool) },
      targets: [{ against: peers, ratio: 0.5 }]
    },
    {
      name: "A process that only imports the module",
      tasks: 1,
      columns: ["median ms"],
      contenders: { Threads: startUp("@parallelizer/node/Threads"), Worker: startUp("@parallelizer/core/Worker") },
      targets: [{ against: ["Worker"], ratio: 0.84 }]
    }
  ],
  charts: (outcomes) => ({
    "threads-speed-up.svg": speedUpChart(
      outcomes.filter(({ scenario }) => bySize.includes(scenario)),
      loop,
      threads
    )
  })
}

export default suite
