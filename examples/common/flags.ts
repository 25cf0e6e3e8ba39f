/** Gives what `read` makes of the command line. If that throws, it prints the mistake and ends the process. */
export const orExit = <A>(program: string, read: () => A): A => {
  try {
    return read()
  } catch (error) {
    console.error(`${program}: ${(error as Error).message}\nTry --help.`)
    process.exit(2)
  }
}

export const showHelp = (usage: string): never => {
  console.log(usage)
  process.exit(0)
}

export const integer = (name: string, text: string, least: number, most?: number): number => {
  const value = Number(text)
  if (/^\d{1,9}$/.test(text) && value >= least && value <= (most ?? Infinity)) return value
  const allowed = most === undefined ? `an integer of ${least} or more` : `${least} to ${most}`
  throw new Error(`--${name} must be ${allowed}, but was "${text}"`)
}

export const httpUrl = (text: string): URL => {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) throw new Error(`"${text}" is not an http:// or https:// URL`)
  const url = new URL(text)
  if (url.username !== "" || url.password !== "") throw new Error("the URL must not hold a user or password")
  url.hash = ""
  return url
}
