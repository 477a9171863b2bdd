import assert from "node:assert/strict";
import jsQR from "jsqr";
import { address, eventually, linkTo, scenario, site } from "./harness.ts";

const FAMILY = `; Family
(parent ann bob) ; her son
(parent bob cid)
(=> (parent ?x ?y) (ancestor ?x ?y))
(=> (and (parent ?x ?y) (ancestor ?y ?z)) (ancestor ?x ?z))
(ask (ancestor ann ?who))
`;
const EDITING = linkTo(FAMILY, { view: "network", "o.edit": "on" });

scenario("arcs and nodes are added, renamed and deleted in the picture, on one undo history", async (open) => {
  const it = await open(EDITING);
  await it.node("cid").click();
  await it.page.getByLabel("relation", { exact: true }).fill("parent");
  await it.page.getByLabel("to", { exact: true }).fill("Dee Dee");
  await it.page.keyboard.press("Enter");
  const added = FAMILY.replace("cid)\n", "cid)\n(parent cid |Dee Dee|)\n");
  await eventually(it.text, added);
  await eventually(it.answers, ["Dee Dee", "bob", "cid"]);

  await it.node("bob").click();
  await it.page.getByLabel("Rename the node everywhere").fill("rob");
  await it.page.keyboard.press("Enter");
  await eventually(it.text, added.replaceAll("bob", "rob"));
  await it.node("rob").click();
  await it.button("Delete it and its facts").click();
  await eventually(it.status, "unknown");
  assert.match(await it.text(), /^; Family\n; her son\n\(parent cid/);

  await it.button("Undo").click();
  await it.page.keyboard.press("Control+z");
  await eventually(it.text, added);
  await it.page.locator(".cm-content").press("Control+z");
  await eventually(it.text, FAMILY);
});

scenario("a fact is changed in the table, and switched off to see what depended on it", async (open) => {
  const it = await open(EDITING, { hasTouch: true });
  const difference = () => it.page.locator(".difference").innerText();
  await it.page.getByLabel("Use (parent bob cid)").tap();
  await eventually(difference, /Lost cid\n.*No longer inferred \(ancestor ann cid\) and \(ancestor bob cid\)/);
  await it.page.getByLabel("Use (parent bob cid)").tap();
  await eventually(difference, /Gained cid/);
  assert.equal(await it.text(), FAMILY);

  await it.page.getByRole("button", { name: "(parent bob cid)", exact: true }).press("Enter");
  await eventually(() => it.page.evaluate("document.activeElement.ariaLabel"), "Relation of (parent bob cid)");
  await it.page.keyboard.type("likes");
  await it.page.keyboard.press("Tab");
  await eventually(it.text, FAMILY.replace("(parent bob", "(likes bob"));
  await it.button("Delete (likes bob cid)").click();
  await eventually(it.text, FAMILY.replace("(parent bob cid)\n", ""));
});

scenario("an edit tells what it changed in the other queries, and leaves the nodes in their order", async (open) => {
  const it = await open(linkTo(`${FAMILY}(ask (ancestor eve cid))\n(parent ann dan)\n`, { view: "hierarchy" }));
  const isBobLeft = async () => (await it.node("bob").boundingBox()).x < (await it.node("dan").boundingBox()).x;
  const before = await isBobLeft();
  await it.page.locator(".cm-content").press("Control+Home");
  await it.page.keyboard.insertText("(parent dan eve) (parent eve cid)");
  await eventually(
    () => it.page.locator(".difference").innerText(),
    /Now inferred.*\(ancestor eve cid\)[\s\S]*\(ask \(ancestor eve cid\)\)\s+It was unknown, and is now yes/,
  );
  assert.equal(await isBobLeft(), before);
});

scenario("a dragged node stays pinned, in the draft and in a link", async (open) => {
  const it = await open(linkTo(FAMILY, { view: "network" }));
  const place = (of) => of.page.locator('.viewport [data-key="bob"]').getAttribute("transform");
  const before = await place(it);
  await it.node("bob").hover();
  await it.page.mouse.down();
  await it.page.mouse.move(1000, 560, { steps: 4 });
  await it.page.mouse.up();
  await it.button("Unpin nodes").waitFor();
  await it.node("bob").press("Shift+ArrowDown");
  const link = await it.share();
  const pinned = `translate(${new URLSearchParams(new URL(link).hash).get("o.pin.network.bob").replace(",", " ")})`;
  assert.notEqual(pinned, before);
  await eventually(() => place(it), pinned);
  assert.equal(await place(await open(link)), pinned);

  await it.page.reload();
  await it.view("Network");
  assert.equal(await place(it), pinned);
  await it.button("Unpin nodes").click();
  await eventually(() => place(it), before);
});

scenario("predicting hides the result, asks for the next step, and explains a wrong guess", async (open) => {
  const it = await open(linkTo(FAMILY));
  await it.page.getByRole("switch", { name: "Predict" }).click();
  await eventually(it.position, /^step 1 of/);
  assert.deepEqual(await it.answers(), []);
  await it.page.locator("aside li button", { hasText: "could give" }).first().click();
  await eventually(it.panels, /Not yet: that happens at step 4/);
  assert.match(
    await it.page.locator("aside li.active").innerText(),
    /an INFER is made to find it.\s+This is what happens/,
  );
  await it.button("Take the step").click();
  await eventually(it.sentence, /an INFER is made to find it/);
});

scenario("the projector enlarges the words, and stays on for the next example", async (open) => {
  const it = await open(linkTo(FAMILY));
  const size = () => it.page.locator(".sentence").evaluate((sentence) => getComputedStyle(sentence).fontSize);
  await it.page.getByRole("switch", { name: "Projector" }).click();
  await eventually(size, "26px");
  await it.button("Examples").click();
  await it.button(/^Roads/).click();
  await eventually(it.text, /^; Roads/);
  assert.equal(await size(), "26px");
});

scenario("the snippet embeds the step in another page, and the QR code holds the link", async (open) => {
  const it = await open(linkTo(FAMILY, { step: 7 }));
  const [link, sentence] = [await it.share(), await it.sentence()];
  await it.button("Share").click();
  await it.page.getByText("Show a QR code").click();
  const pixels = await it.page.locator(".qr").evaluate(async (svg) => {
    const image = Object.assign(new Image(), {
      src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`,
    });
    await image.decode();
    const canvas = new OffscreenCanvas(400, 400).getContext("2d");
    canvas.drawImage(image, 0, 0, 400, 400);
    return canvas.getImageData(0, 0, 400, 400).data.join();
  });
  assert.equal(jsQR(Uint8ClampedArray.from(pixels.split(",")), 400, 400).data, link);

  await it.page.getByText("Embed it in a page").click();
  site.overrides.set(
    "course.html",
    `<!doctype html><link rel="icon" href="icon.svg">${await it.page.getByLabel("HTML to embed").inputValue()}`,
  );
  await it.page.goto(`${address}course.html`);
  const frame = it.page.frameLocator("iframe");
  await eventually(() => frame.locator(".sentence").innerText(), sentence);
  assert.equal(await frame.getByRole("link", { name: "Open in Semnet" }).getAttribute("href"), link);
});

scenario("the site works offline, and takes a new release without losing a draft", async (open) => {
  const it = await open(linkTo(FAMILY), { serviceWorkers: "allow" });
  await it.append("(parent cid dee)");
  await eventually(() => it.page.evaluate("navigator.serviceWorker.controller !== null"), true);
  const page = await (await fetch(address)).text();
  const worker = await (await fetch(`${address}offline.js`)).text();
  try {
    site.isDown = true;
    await it.page.reload();
    await it.append("(parent dee eve)");
    await eventually(it.answers, ["bob", "cid", "dee", "eve"]);

    site.isDown = false;
    site.overrides.set("index.html", page.replace("<body>", '<body data-release="next">'));
    site.overrides.set("offline.js", worker.replace(/ \d{5,}`/, " next`"));
    await it.page.evaluate("navigator.serviceWorker.ready.then((it) => it.update()).then(() => {})");
    await it.button("Reload").click();
    await it.page.locator("body[data-release=next]").waitFor();
    await eventually(it.answers, ["bob", "cid", "dee", "eve"]);
  } finally {
    site.isDown = false;
    site.overrides.clear();
  }
});
