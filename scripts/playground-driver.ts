// Opens playground pages in Chromium, from a file and with the network off.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { LAUNCHER } from "./programs.js";

let pageCount = 0;

/** Runs the command in `folder`, and gives the address of the page that it writes. */
export function writePage(folder: string, ...args: string[]): string {
  const path = join(folder, `page-${++pageCount}.html`);
  execFileSync(process.execPath, [LAUNCHER, "playground", ...args, "-o", path], { cwd: folder });
  return pathToFileURL(path).href;
}

export function linkTo(address: string, grammar: string, input: string): string {
  const state = JSON.stringify({ grammars: { "/linked.peg": grammar }, input });
  return `${address}#${gzipSync(state).toString("base64url")}`;
}

export class Visit {
  readonly page: Page;
  private readonly faults: string[] = [];

  private constructor(page: Page) {
    this.page = page;
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("request", (request) => {
      if (!/^(file|blob|data):/.test(request.url())) this.faults.push(`asked for ${request.url()}`);
    });
  }

  static async open(
    browser: Browser,
    address: string,
    options: BrowserContextOptions = {},
  ): Promise<Visit> {
    const viewport = { width: 1280, height: 720 };
    const context = await browser.newContext({ offline: true, viewport, ...options });
    const visit = new Visit(await context.newPage());
    await visit.page.goto(address);
    await visit.sees("#grammar-status", /Generated|error/);
    return visit;
  }

  async sees(selector: string, hasText: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText }).first().waitFor();
  }

  async replace(editor: "grammar" | "input", text: string): Promise<void> {
    await this.page.click(`#${editor} .cm-content`);
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async textOf(editor: string): Promise<string> {
    return (await this.page.locator(`#${editor} .cm-line`).allTextContents()).join("\n");
  }

  /** The milliseconds from a key's press until the tree is drawn again, for each of `count` presses. */
  async timeKey(key: string, count: number): Promise<number[]> {
    const times: number[] = [];
    while (times.length < count) {
      await this.page.waitForTimeout(600);
      await this.page.evaluate(`void (window.answer = new Promise((resolve) => {
        let pressed, isParsed;
        addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
        const watch = (id, listener) => new MutationObserver(listener).observe(document.getElementById(id), { childList: true });
        watch("input-status", () => (isParsed = true));
        watch("tree", () => isParsed && requestAnimationFrame(() => resolve(performance.now() - pressed)));
      }))`);
      await this.page.keyboard.press(key);
      times.push(await this.page.evaluate<number>("window.answer"));
    }
    return times;
  }

  async close(): Promise<void> {
    assert.deepEqual(this.faults, []);
    await this.page.context().close();
  }
}
