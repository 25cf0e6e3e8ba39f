/**
 * On Effect 4 the Schemas of `Date`, `Option` and the like encode to themselves, so each is given its JSON form here.
 * `Schema.toCodecJson` would do that, but would also write `undefined` and `NaN` in a way that Effect 3 cannot read.
 * The packages that store values share this as `@parallelizer/core/internal/storable`, which is not for users.
 */
import * as Schema from "effect/Schema"
import * as Ast from "effect/SchemaAST"
import * as Transformation from "effect/SchemaTransformation"

/** Whether a key may be missing is told by a node's context, which the node that stands in for it must keep. */
const inPlaceOf = ({ context }: Ast.AST, ...forms: Array<Ast.AST>) =>
  new Ast.Union(forms, undefined, undefined, undefined, undefined, context)

const isText = (ast: Ast.AST): boolean => (Ast.isUnion(ast) ? ast.types.some(isText) : Ast.isString(Ast.toEncoded(ast)))

/** Gives the same node if it describes plain data already. It takes the encoded side of a Schema. */
const plain = (ast: Ast.AST): Ast.AST => {
  const { annotations, checks, context } = ast
  const rest = [annotations, checks, undefined, context] as const
  switch (ast._tag) {
    case "BigInt":
      // It is written as Effect 3's `BigInt` writes it, and also read as its `BigIntFromSelf` does.
      return inPlaceOf(ast, Ast.decodeTo(Ast.string, ast, Transformation.bigintFromString), ast)
    case "Declaration": {
      const linkOf = annotations?.["toCodecJson"] ?? annotations?.["toCodec"]
      const link: Ast.Link | undefined =
        typeof linkOf === "function" ? linkOf(ast.typeParameters.map((type) => Schema.make(type))) : undefined
      if (link === undefined) return ast
      const encoding = [new Ast.Link(withPlainEnd(link.to), link.transformation)] as const
      return inPlaceOf(ast, new Ast.Declaration(ast.typeParameters, ast.run, annotations, checks, encoding))
    }
    case "Arrays": {
      const [elements, others] = [Ast.mapOrSame(ast.elements, plain), Ast.mapOrSame(ast.rest, plain)]
      if (elements === ast.elements && others === ast.rest) return ast
      return new Ast.Arrays(ast.isMutable, elements, others, ...rest)
    }
    case "Objects": {
      const fields = ast.propertySignatures.map(({ name, type }) => new Ast.PropertySignature(name, plain(type)))
      const keyed = ast.indexSignatures.map(({ parameter, type }) => new Ast.IndexSignature(parameter, plain(type)))
      const before = [...ast.propertySignatures, ...ast.indexSignatures]
      if ([...fields, ...keyed].every(({ type }, index) => type === before[index]!.type)) return ast
      return new Ast.Objects(fields, keyed, ...rest)
    }
    case "Union": {
      // Beside a string, a member that became a string could come back as one. It stays, to be stored exactly or refused.
      const hasText = isText(ast)
      const types = Ast.mapOrSame(ast.types, (type) => {
        const changed = plain(type)
        return hasText && !Ast.isUnion(type) && isText(changed) ? type : changed
      })
      return types === ast.types ? ast : new Ast.Union(types, ast.options, ...rest)
    }
    case "Suspend":
      if (!suspended.has(ast)) suspended.set(ast, new Ast.Suspend(() => plain(ast.thunk()), ...rest))
      return suspended.get(ast)!
    default:
      return ast
  }
}

// A recursive Schema must give a recursive result, not one that grows with each value's depth.
const suspended = new WeakMap<Ast.AST, Ast.AST>()

const withPlainEnd = (ast: Ast.AST): Ast.AST => {
  const encoded = Ast.toEncoded(ast)
  const data = plain(encoded)
  return data === encoded ? ast : Ast.decodeTo(data, ast, Transformation.passthrough())
}

/** The same Schema, encoding to plain data wherever it has a form for that. */
export const storable = <A>(schema: Schema.Codec<A, unknown>): Schema.Codec<A, unknown> =>
  Schema.make<Schema.Codec<A, unknown>>(withPlainEnd(schema.ast))
