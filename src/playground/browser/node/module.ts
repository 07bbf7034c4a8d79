// Stands for node:module in the page, where the generator requires just one package.

export function createRequire(): (name: string) => unknown {
  return (name) => {
    if (name === "railroad-diagrams") return require("railroad-diagrams");
    throw new Error(`The page does not hold ${name}`);
  };
}
