// The whole site: the manual beside the playground.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, visitor } from "./harness.js";

const site = "target/site";
const answers = join(root, "tests/cases/course");

for (const [locale, manual, example, exercise] of [
  ["en", "manual", "Open the example", "Open the exercise"],
  ["pt-BR", "manual/pt", "Abra o exemplo", "Abra o exercício"],
]) {
  test(`each lesson's programs open, and its exercise is checked, in ${locale}`, async (context) => {
    const { open, profile, address } = await visitor(context, { site, locale });
    const lesson = await profile.newPage();
    const follow = async (name) => {
      const link = new URL(await lesson.getByRole("link", { name }).evaluate((it) => it.href));
      assert.equal(link.href.split("#")[0], `${address}index.html`);
      return open(link.hash);
    };
    for (const name of readdirSync(answers)) {
      await lesson.goto(`${address}${manual}/course/${name}.html`);
      const shown = await follow(example);
      const first = await lesson.locator("pre code").first().textContent();
      assert.equal((await shown.text()).trim(), first.trim());
      await shown.page.close();

      const { page, replace } = await follow(exercise);
      await page.click("#check");
      await page.waitForSelector("#verdict.not-passed");
      await page.keyboard.press("Escape");
      const [file] = readdirSync(join(answers, name, "right"));
      await page.locator("#file-tabs").getByRole("button", { name: file }).click();
      await replace(readFileSync(join(answers, name, "right", file), "utf8"));
      await page.click("#check");
      await page.waitForSelector("#verdict.passed");
      await page.close();
    }
  });
}

test("the playground leads to the manual, which can be searched in either language", async (context) => {
  const { page } = await (await visitor(context, { site, locale: "pt-BR" })).open();
  const finds = async (words, title) => {
    await page.click(".md-search__input");
    await page.locator(".md-search__input").pressSequentially(words, { delay: 30 });
    await page.locator(".md-search-result__link", { hasText: title }).first().click();
    await page.locator("article h1", { hasText: title }).waitFor();
  };
  await page.click("#manual");
  await finds("reescrevendo", "Vetores, reescrevendo instruções");
  await page.locator("header").getByRole("link", { name: "English" }).click();
  await page.locator("article h1", { hasText: "Arrays, by rewriting instructions" }).waitFor();
  await finds("subroutines", "7. Subroutines");
  await page.locator("header").getByRole("link", { name: "Playground" }).click();
  await page.waitForSelector("#file-tabs button");
});
