import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startTestApp } from "../testing/test-app.ts";
import { tempDir } from "../testing/tree.ts";
import { breakingChanges } from "./testing/breaking-changes.ts";

const released = JSON.parse(readFileSync(new URL("./released/openapi.json", import.meta.url), "utf8"));

test("nothing breaks a script that was written against the released API", async () => {
  const app = await startTestApp({ root: tempDir() });
  const { body } = await app.get("/api/openapi.json").finally(() => app.close());
  expect(breakingChanges(released, body)).toEqual([]);
});

const children = (api) => api.paths["/api/children"].get;
const option = (api, name) => children(api).parameters.find((one) => one.name === name);
const page = (api) => children(api).responses[200].content["application/json"].schema;
const rename = (api) => api.paths["/api/rename"].post.requestBody.content["application/json"].schema;

test.each([
  ["GET /api/children: is gone", (api) => delete api.paths["/api/children"]],
  ["parameters.query sort is gone", (api) => (option(api, "sort").name = "by")],
  ["no longer takes size", (api) => (option(api, "sort").schema.enum = ["name", "mtime", "extension"])],
  ["has another default", (api) => (option(api, "sort").schema.default = "size")],
  ["now needs query filter", (api) => (option(api, "filter").required = true)],
  ["body.name has a tighter maxLength", (api) => (rename(api).properties.name.maxLength = 9)],
  ["answer 200.total has another type", (api) => (page(api).properties.total.type = "string")],
  ["answer 200.entries[] may lack name", (api) => page(api).properties.entries.items.required.shift()],
])("%s is noticed", (message, change) => {
  const changed = structuredClone(released);
  change(changed);
  expect(breakingChanges(released, changed)).toEqual([expect.stringContaining(message)]);
});

test("additions are no break", () => {
  const changed = structuredClone(released);
  option(changed, "sort").schema.enum.push("kind");
  page(changed).properties.more = { type: "string" };
  rename(changed).properties.more = { type: "string" };
  expect(breakingChanges(released, changed)).toEqual([]);
});
