/** The folder of our compiled code, whose frames say nothing about someone's transform. */
const OWN_CODE = new URL(/\/dist\/bundle\//.test(import.meta.url) ? ".." : "../../..", import.meta.url).href;

/** What a transform threw, with the line of its own code that did. */
export function describeFailure(error: unknown): string {
  const { message = String(error), stack } = (error ?? {}) as Partial<Error>;
  const frames = String(stack).match(/^ +at .*/gm) ?? [];
  const isOwn = (frame: string) =>
    frame.includes(OWN_CODE) || /node_modules|node:|<anonymous>\)?$|evalmachine/.test(frame);
  const frame = frames.find((each) => !isOwn(each));
  return frame ? `${message}\n${frame.trim()}` : message;
}
