// Stands for node:fs in the page, which has no disk.

function missing(): never {
  throw Object.assign(new Error("no such file"), { code: "ENOENT" });
}

export const readFileSync = missing;
export const statSync = missing;
export const existsSync = (): boolean => false;
