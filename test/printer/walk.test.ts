import { expect, test } from "vitest";
import * as chitchat from "../../grammars/chitchat.js";
import * as json from "../../grammars/json.js";
import { load } from "../support/load.js";

function entered(walk, tree) {
  const nodes = [];
  walk(tree, { enter: (node) => nodes.push(node) });
  return nodes;
}

test("enter and leave see each node with its parent, and false passes over a subtree", () => {
  const log = [];
  json.walk(json.parse('[{"a": 1}, 2]'), {
    enter(node, parent) {
      log.push(`${node.type} in ${parent?.type ?? null}`);
      return node.type !== "Member";
    },
    leave: (node, parent) => log.push(`/${node.type} in ${parent?.type ?? null}`),
  });
  expect(log).toEqual([
    "Array in null",
    "Object in Array",
    "Member in Object",
    "/Object in Array",
    "Number in Array",
    "/Number in Array",
    "/Array in null",
  ]);
});

test.each([
  ['S = ("+" plus:N | "-" minus:N)*', "+a-b+c"],
  ['S = "+" x:N y:N z:N | "-" z:N y:N x:N', "-abc"],
  ['S = (keys:N "=" values:N)* last:N', "a=bc"],
  ['S = all:(one:N rest:("," @N @N)) same:{ all.one }', "a,bc"],
  ['S = all:(("+" plus:N | "-" minus:N)* ";")', "+a-b+c;"],
  ["S = all:Three\nThree = x:N y:N z:N { ({ z, nested: [y, x] }) }", "abc"],
])("source order in %s", async (rule, source) => {
  const { parse, walk } = await load(`${rule}\nN = name:[a-z]`, { walker: true });
  expect(entered(walk, parse(source)).flatMap(({ name }) => name ?? [])).toEqual(["a", "b", "c"]);
});

test("error nodes are visited", () => {
  const types = entered(json.walk, json.parseTolerant("[1, @ # $, 2]").value).map(
    ({ type }) => type,
  );
  expect(types).toEqual(["Array", "Number", "Error", "Number"]);
});

test("a chain of 100,000 operators", () => {
  expect(entered(chitchat.walk, chitchat.parse(`a${".b".repeat(100_000)}`))).toHaveLength(200_002);
});
