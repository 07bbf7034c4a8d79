export function parse(source: string): unknown {
  return JSON.parse(source);
}
