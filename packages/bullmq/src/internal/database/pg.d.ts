// The part of pg that this package uses. pg comes without types.
declare module "pg" {
  import type { EventEmitter } from "node:events"
  import type { Socket } from "node:net"

  export class Client extends EventEmitter {
    constructor(config?: object)
    readonly connection: { readonly stream: Socket }
    connect(): Promise<unknown>
    query<Row>(text: string, values?: ReadonlyArray<unknown>): Promise<{ rows: Array<Row> }>
    end(): Promise<void>
  }

  export class Pool extends EventEmitter {
    constructor(config: object)
    connect(): Promise<Client & { release(destroy?: boolean): void }>
    query<Row>(text: string, values?: ReadonlyArray<unknown>): Promise<{ rows: Array<Row> }>
    end(): Promise<void>
  }
}
