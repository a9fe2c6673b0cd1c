// The built site, served on localhost and opened in Chromium, or in Firefox if BROWSER says so.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";

import { context } from "esbuild";
import { type BrowserContextOptions, chromium, firefox, type FrameLocator, type Locator, type Page } from "playwright-core";

import { fragmentOf } from "../src/link";

function executable(variable: string, ...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  assert.ok(path, `put ${names[0]} on PATH, or set ${variable}`);
  return path;
}

const IS_FIREFOX = process.env.BROWSER === "firefox";
const server = await context({});
const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: 0 });
const ORIGIN = `http://127.0.0.1:${port}`;
const browser = IS_FIREFOX
  ? await firefox.launch({ channel: "moz-firefox", executablePath: executable("FIREFOX", "firefox-esr", "firefox") })
  : await chromium.launch({ executablePath: executable("CHROMIUM", "chromium"), args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
  await browser.close();
  await server.dispose();
});

export class Site {
  constructor(readonly page: Page) {}

  get explorer(): FrameLocator {
    return this.page.frameLocator("iframe");
  }

  async visit(fragment = ""): Promise<void> {
    await this.page.goto(`${ORIGIN}/${fragment}`);
  }

  async visitProgram(text: string): Promise<void> {
    await this.visit(await fragmentOf(text));
  }

  async replaceText(text: string): Promise<void> {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async sees(selector: string, text: string | RegExp): Promise<Locator> {
    const found = this.page.locator(selector).filter({ hasText: text }).first();
    await found.waitFor().catch(async () => {
      assert.fail(`${selector} lacks ${String(text)}, in: ${(await this.page.locator("body").innerText()).slice(-1500)}`);
    });
    return found;
  }

  async output(): Promise<string | null> {
    await this.page.locator('#output-panel[aria-busy="false"]').waitFor();
    return this.page.locator("#output-panel .screen").textContent();
  }

  async download(button: string): Promise<Buffer> {
    await this.page.click("#certificate-tab");
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click(button)]);
    return readFile(await download.path());
  }

  async drop(files: Record<string, Buffer | string>, target = this.page.locator(".cm-content")): Promise<void> {
    const contents = Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] }));
    await target.evaluate((node, all) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of all) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      node.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, contents);
  }

  /** The user's programs, by name, as the next visit would find them. */
  async saved(): Promise<Record<string, string>> {
    const entries = await this.page.evaluate(() => Object.entries(localStorage) as [string, string][]);
    const programs = entries.filter(([key]) => key.startsWith("subcert-program:"));
    return Object.fromEntries(programs.map(([key, text]) => [key.slice("subcert-program:".length), text]));
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: `../target/playground/screenshots/${IS_FIREFOX ? "firefox-" : ""}${name}.png`, fullPage: true });
  }
}

/** A test that also fails on an uncaught error, a breach of the policy, or a request to another host. */
export function scenario(name: string, steps: (site: Site) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, async () => {
    const session = await browser.newContext({ viewport: { width: 1280, height: 680 }, ...options });
    session.setDefaultTimeout(120_000);
    const faults: string[] = [];
    session.on("request", (request) => {
      if (new URL(request.url()).origin !== ORIGIN) faults.push(`request for ${request.url()}`);
    });
    session.on("weberror", (fault) => faults.push(fault.error().message));
    session.on("console", (message) => {
      if (message.type() === "error") faults.push(message.text());
    });
    try {
      await steps(new Site(await session.newPage()));
      assert.deepEqual(faults, []);
    } finally {
      await session.close();
    }
  });
}
