// Starts the workers, and opens what the address or the list of examples asks for.

import type { Payload, Project } from "../../project.js";
import { unpack } from "../packing.js";
import { Remote } from "../workers/calls.js";
import type { Generator } from "../workers/generator.js";
import { byId, onChoice } from "./dom.js";
import { asEdited, stateIn, wasTrusted } from "./link.js";
import { Playground } from "./playground.js";
import { Running } from "./running.js";

const payloadOf = (id: Payload): string => byId(id).textContent ?? "";

const projects = JSON.parse(payloadOf("projects")) as Project[];
const examples = byId<HTMLSelectElement>("examples");

async function scriptUrlOf(id: Payload): Promise<string> {
  return URL.createObjectURL(new Blob([await unpack(payloadOf(id))], { type: "text/javascript" }));
}

function openProject(playground: Playground, index: number): void {
  const { grammars, input, imported } = projects[index] as Project;
  examples.value = String(index);
  playground.open(
    { grammars, input: asEdited(input), start: undefined, tab: "tree" },
    imported,
    true,
  );
}

async function openAddress(playground: Playground): Promise<void> {
  const fragment = location.hash.slice(1);
  const state = await stateIn(fragment);
  byId("bad-link").hidden = state !== null || fragment === "";
  if (!state) return openProject(playground, 0);
  const rootOf = ({ grammars }: Pick<Project, "grammars">): unknown => Object.keys(grammars)[0];
  const same = projects.findIndex(
    ({ grammars }) => JSON.stringify(grammars) === JSON.stringify(state.grammars),
  );
  examples.value = same < 0 ? "" : String(same);
  const { imported } = projects.find((project) => rootOf(project) === rootOf(state)) ?? {};
  playground.open(state, imported, same >= 0 || wasTrusted(state));
}

async function copyLink(playground: Playground): Promise<void> {
  const button = byId("share");
  await playground.save();
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Copy the address";
  }
  setTimeout(() => (button.textContent = "Copy link"), 2000);
}

async function main(): Promise<void> {
  const generator = new Remote<Generator>(await scriptUrlOf("generator"));
  const running = new Running(await scriptUrlOf("runner"));
  await generator.call("begin", payloadOf("compiler"));
  const playground = new Playground(generator, running);
  const heading = Object.assign(new Option("Examples", ""), { disabled: true });
  examples.append(heading, ...projects.map(({ title }, index) => new Option(title, String(index))));
  onChoice("examples", async (index) => {
    // The work so far stays in the history, one step back.
    await playground.save();
    history.pushState(null, "", "#");
    byId("bad-link").hidden = true;
    openProject(playground, Number(index));
    await playground.save();
  });
  byId("share").addEventListener("click", () => void copyLink(playground));
  addEventListener("hashchange", () => void openAddress(playground));
  await openAddress(playground);
}

void main();
