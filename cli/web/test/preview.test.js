// Drives the preview in headless Chromium. DWIN_UI names the program, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";

const root = fileURLToPath(new URL("../../../", import.meta.url));
const program = process.env.DWIN_UI ?? join(root, "target/release/dwin-ui");
const thermostat = readFileSync(join(root, "screens/thermostat.ron"), "utf8");
const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--no-sandbox"],
});
after(() => browser.close());

async function until(what, holds) {
  for (let tries = 0; !(await holds()); tries++) {
    assert.ok(tries < 400, `gave up waiting for ${what}`);
    await sleep(25);
  }
}

async function launch(context, ...flags) {
  const child = spawn(program, flags);
  context.after(() => child.kill());
  return String((await once(child.stdout, "data"))[0]).trim();
}

async function preview(context, source, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "preview-"));
  const path = (name) => join(folder, name);
  writeFileSync(path("a.ron"), source);
  const address = await launch(context, "preview", path("a.ron"), "--listen", "127.0.0.1:0", "--no-open", ...flags);
  const [page, problems] = [await browser.newPage(), []];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  context.after(async () => {
    await page.close();
    rmSync(folder, { recursive: true });
    assert.deepEqual(problems, []);
  });
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(address);
  await page.waitForSelector("#page option");
  const render = (script) => {
    writeFileSync(path("wanted.script"), script);
    execFileSync(program, ["render", path("a.ron"), "--script", path("wanted.script"), "--png", path("wanted.png")], {
      stdio: "pipe",
    });
    return readFileSync(path("wanted.png"));
  };
  const equals = async (bytes) => {
    const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const copy = Object.assign(document.createElement("canvas"), { width: bitmap.width, height: bitmap.height });
    copy.getContext("2d").drawImage(bitmap, 0, 0);
    const [wanted, shown] = [copy, document.querySelector("#screen")].map(
      (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data,
    );
    return wanted.length === shown.length && wanted.every((byte, index) => byte === shown[index]);
  };
  const is = (png) => page.evaluate(equals, [...png]);
  const text = (selector) => page.$eval(selector, (element) => element.textContent);
  const says = (selector, words) =>
    until(`${selector} to say ${words}`, async () => (await text(selector)).includes(words));
  return { page, path, address, render, is, says, shows: (png) => until("the picture", () => is(png)) };
}

async function point(page, x, y) {
  const { left, top } = await page.$eval("#screen", (canvas) => canvas.getBoundingClientRect().toJSON());
  await page.mouse.move(left + x, top + y);
}

test("keys, wheel, buttons and clicks give the picture that render gives", async (context) => {
  const { page, render, shows, says } = await preview(context, thermostat);
  await shows(render(""));
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowDown");
  await point(page, 5, 5);
  await page.mouse.wheel({ deltaY: 100 });
  await shows(render("press\ncw 2"));
  await page.click("#press");
  await says("#events", "changed target 22");
  await point(page, 200, 455);
  await says(
    "#pointed",
    `Button, line ${thermostat.split("\n").findIndex((line) => line.includes('Button(label: "Settings"')) + 1}`,
  );
  await page.mouse.down();
  await page.mouse.up();
  await shows(render("set target=22\npage settings"));
  await page.keyboard.press("Escape");
  await shows(render("set target=22\ncw 2"));
});

test("the wire shows an update in words, hex, bytes and time", async (context) => {
  const { page, says } = await preview(context, 'Ui(values: {"n": Number(1)}, pages: {"p": Label("{n}")})');
  await page.type('[name="n"]', "2");
  for (const words of ['text "2"', "AA 11", "22 B", "1.9 ms"]) await says("#updates", words);
  await page.select("#baud", "9600");
  await says("#updates", "22.9 ms");
});

test("a reading can be set outside its range, and to missing", async (context) => {
  const source = 'Ui(version: 2, values: {"t": Reading(min: 0, max: 50)}, pages: {"p": Label("{t}")})';
  const { page, render, shows } = await preview(context, source);
  await page.type('[name="t"][type="number"]', "75");
  await shows(render("set t=75"));
  await page.click('[name="t"].missing');
  await shows(render("set t=null"));
});

test("real speed draws at the pace of the line", async (context) => {
  const { page, render, is, shows } = await preview(context, thermostat);
  const light = render("set theme=light");
  await page.select("#baud", "9600");
  await page.click("#paced");
  await page.select('[name="theme"]', "light");
  await sleep(300);
  assert.equal(await is(light), false);
  await shows(light);
});

test("a save keeps the state, and a fault shows over the last good picture", async (context) => {
  const { page, path, render, shows, says, is } = await preview(context, thermostat);
  const steps = "page settings\ncw 3\npress";
  await page.select("#page", "settings");
  for (const id of ["#cw", "#cw", "#cw", "#press"]) await page.click(id);
  await shows(render(steps));
  writeFileSync(path("new.tmp"), thermostat.replace("Eco mode", "Thrift"));
  renameSync(path("new.tmp"), path("a.ron"));
  const edited = render(steps);
  await shows(edited);
  writeFileSync(path("a.ron"), thermostat.replace("Toggle(", "Togle("));
  await says("#fault", "did you mean `Toggle`?");
  assert.ok(await is(edited));
  writeFileSync(path("a.ron"), thermostat);
  await shows(render(steps));
  await page.waitForSelector("#fault", { hidden: true });
});

test("a picture that was missing, and then changes, is picked up", async (context) => {
  const { path, render, shows, says } = await preview(context, 'Ui(pages: {"p": Icon(File("i.png"))})');
  await says("#fault", "i.png");
  for (const name of ["sun", "drop"]) {
    copyFileSync(join(root, `screens/gallery/${name}.png`), path("i.png"));
    await shows(render(""));
  }
});

test("markup in a document stays text", async (context) => {
  const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
  const source = `Ui(values: {"${markup}": Choice(["${markup}"])}, pages: {"${markup}": Label("${markup}", name: "${markup}", wrap: true, emit: "${markup}")})`;
  const { page, path, says } = await preview(context, source);
  await page.click("#press");
  await page.click("#restart");
  await point(page, 5, 5);
  for (const part of ["#values", "#page", "#events", "#pointed"]) await says(part, markup);
  await says("#updates", "<script>");
  writeFileSync(path("a.ron"), source.replace("Label", "Lable"));
  await says("#fault", markup);
  assert.equal(await page.$$eval("body script, body img", (found) => found.length), 0);
});

test("a recorded script gives the saved picture", async (context) => {
  const { page, path, render, says } = await preview(context, thermostat);
  await (await page.createCDPSession()).send("Browser.setDownloadBehavior", {
    behavior: "allow",
    downloadPath: path(""),
  });
  await page.type('[name="room"]', '"#ü ');
  await page.click('[name="eco"]');
  await page.select("#model", "tjc");
  for (const id of ["#press", "#ccw", "#press", "#cw", "#press"]) await page.click(id);
  await says("#events", "action boost");
  await page.click("#script");
  await until("the script", () => existsSync(path("a.script")));
  await page.click("#png");
  await until("the picture", () => existsSync(path("a.png")));
  assert.ok(render(readFileSync(path("a.script"))).equals(readFileSync(path("a.png"))));
  assert.ok(!render("").equals(readFileSync(path("a.png"))));
});

test("a panel on a port mirrors the page", async (context) => {
  const png = join(mkdtempSync(join(tmpdir(), "mirror-")), "panel.png");
  const { page, render } = await preview(context, thermostat, "--port", await launch(context, "emulate", "--png", png));
  await page.select("#page", "settings");
  const wanted = render("page settings");
  await until("the panel", () => readFileSync(png).equals(wanted));
});

test("it refuses strangers, paths, bodies and long messages, and outlives a tab that never reads", async (context) => {
  const { page, address, render, shows } = await preview(context, thermostat);
  const upgrade = {
    Connection: "Upgrade",
    Upgrade: "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
  };
  const ask = (path, headers) =>
    new Promise((resolve, reject) => {
      const asking = request(address, { path, headers, agent: false }, (response) =>
        resolve(response.resume().statusCode),
      );
      asking.on("upgrade", (response, socket) => {
        context.after(() => socket.destroy());
        socket.pause().on("error", () => {});
        resolve(response.statusCode);
      });
      asking.on("error", reject).end();
    });
  assert.equal(await ask("/", { Host: "example.test" }), 403);
  assert.equal(await ask("/socket", { ...upgrade, Origin: "http://example.test" }), 403);
  assert.equal(await ask("/../Cargo.toml", {}), 404);
  assert.equal(await ask("/", { "Content-Length": "9999999" }), 413);
  assert.equal(await ask("/socket", { ...upgrade, Origin: address.slice(0, -1) }), 101);
  const talk = (messages) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${location.host}/socket`);
      socket.onopen = () => messages.map((message) => socket.send(message));
      socket.onmessage = ({ data }) => String(data).includes('"type":"error"') && resolve(JSON.parse(data).message);
      socket.onclose = () => resolve("closed");
    });
  assert.equal(await page.evaluate(talk, [" ".repeat(70000)]), "closed");
  const flood = Array.from({ length: 301 }, (_, count) => ({ set: { theme: count % 2 ? "dark" : "light" } }));
  const steps = [...flood, { picture: ["x", "a.png"] }].map((step) => JSON.stringify({ type: "step", step }));
  assert.match(await page.evaluate(talk, steps), /can only give input/);
  await shows(render("set theme=light"));
  const second = spawnSync(program, [
    "preview",
    join(root, "screens/thermostat.ron"),
    "--listen",
    new URL(address).host,
    "--no-open",
  ]);
  assert.deepEqual([second.status, /is in use/.test(second.stderr)], [1, true]);
});

test("a drag moves a slider on a DGUS panel, and the selector lays the screen out for each family", async (context) => {
  const { page, render, shows, says } = await preview(context, readFileSync(join(root, "screens/oven.ron"), "utf8"));
  await shows(render(""));
  const { left, top, width } = await page.$eval("#screen", (canvas) => canvas.getBoundingClientRect().toJSON());
  assert.ok(await page.$eval("#bezel", (bezel) => bezel.scrollWidth <= bezel.clientWidth), "the panel is cut off");
  const move = (x, y) => page.mouse.move(left + (x * width) / 800, top + (y * width) / 800);
  await move(600, 272);
  await page.mouse.down();
  await move(790, 272);
  await page.mouse.up();
  await says("#events", "changed fan 100");
  await shows(render("hold 600 272\nlift 790 272"));
  for (const model of ["ender3v3se", "k600", "t5uic1", "t5l-ta"]) {
    await page.select("#model", model);
    const wanted = { ender3v3se: 240, t5uic1: 480 }[model] ?? 800;
    await until(model, async () => (await page.$eval("#screen", (canvas) => canvas.width)) === wanted);
  }
});

test("the symbols can be searched by the words of their names", async (context) => {
  const { page, says } = await preview(context, readFileSync(join(root, "screens/thermostat.ron"), "utf8"));
  await page.type("#symbol-query", "snow therm");
  await says("#symbols", "thermometer-snowflake");
  await until("one result", async () => (await page.$$("#symbols button")).length === 1);
  assert.equal(await page.evaluate(async () => (await document.fonts.load("24px Symbols", "\ue001")).length), 1);
});
