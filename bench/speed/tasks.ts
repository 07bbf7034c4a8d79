export const TASKS = ["tree", "values", "proto3"] as const;
export type Task = (typeof TASKS)[number];

export const TASK_TITLES: Record<Task, string> = {
  tree: "JSON tree",
  values: "JSON values",
  proto3: "proto3",
};
