import { expect, test } from "vitest";
import { folderWith } from "../cli/support.js";
import { Client } from "./client.js";

const codeOf = async (answer) => (await answer).error.code;

test("messages count only between initialize and shutdown", async () => {
  const client = new Client(folderWith({}));
  client.open("early.peg", 'Early = "a"');
  expect(await codeOf(client.ask("documentSymbol", "early.peg"))).toBe(-32002);
  const { capabilities, serverInfo } = await client.start({});
  expect(serverInfo.name).toBe("gen-parser");
  expect(capabilities).toMatchObject({
    positionEncoding: "utf-16",
    textDocumentSync: { change: 2 },
  });
  expect(await client.ask("documentSymbol", "early.peg")).toEqual([]);
  expect(await codeOf(client.request("initialize", { capabilities: {} }))).toBe(-32600);
  expect(await codeOf(client.request("no/such", {}))).toBe(-32601);
  client.write("{ not JSON");
  expect(await codeOf(client.next(({ id }) => id === null))).toBe(-32700);

  // This client has not said that it takes an outline as a tree.
  client.open("a.peg", 'A = "a" -> B');
  expect(await client.ask("documentSymbol", "a.peg")).toMatchObject([
    { name: "A", location: { uri: client.uriOf("a.peg") } },
    { name: "B", containerName: "A" },
  ]);
  expect(await client.request("shutdown")).toBeNull();
  expect(await codeOf(client.ask("documentSymbol", "a.peg"))).toBe(-32600);
  client.send({ method: "exit" });
  expect(await client.ended).toBe(0);
});

test.each([
  ["exit", (client) => client.send({ method: "exit" })],
  ["the end of its input", (client) => client.child.stdin.end()],
])("without shutdown, %s ends the server with status 1", async (_, end) => {
  const client = new Client(folderWith({}));
  end(client);
  expect(await client.ended).toBe(1);
});
