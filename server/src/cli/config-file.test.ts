import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../testing/tree.ts";
import { readConfigFile } from "./config-file.ts";

const dir = tempDir();
const file = join(dir, "treeline.json");

function read(content: string | Buffer) {
  writeFileSync(file, content);
  return readConfigFile(file);
}

const SAMPLE = `{
  "port": 9000,
  "state": "state",
  "readOnly": false,
  "locations": [
    "café=pics",
    { "name": "old", "location": "../a=b", "readOnly": true },
    { "name": "nas", "location": "sftp://me@nas/srv?knownHosts=hosts", "identity": "keys/id",
      "timeout": 30, "password": " pä//ss " }
  ]
}
`;

const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["plain", SAMPLE],
  ["with a byte-order mark and CRLF", `\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", utf16(`\ufeff${SAMPLE}`)],
  ["in big-endian UTF-16", utf16(`\ufeff${SAMPLE}`).swap16()],
  ["in UTF-16 without a mark", utf16(SAMPLE)],
  ["with comments and trailing commas", `// Mine\n${SAMPLE.replace("}\n  ]", "}, /* more */ ],")}`],
])("reads a file %s, with paths from its folder", async (_, content) => {
  const options = {
    knownHosts: join(dir, "hosts"),
    identity: join(dir, "keys/id"),
    password: " pä//ss ",
    timeout: "30",
  };
  expect(await read(content)).toEqual({
    port: 9000,
    state: join(dir, "state"),
    readOnly: false,
    locations: [
      { name: "café", target: { directory: join(dir, "pics") } },
      { name: "old", readOnly: true, target: { directory: join(dir, "../a=b") } },
      { name: "nas", target: { scheme: "sftp", user: "me", host: "nas", path: "/srv", options } },
    ],
  });
});

const located = (entry: string) => `{"locations": [".", ${entry}]}`;

test.each([
  ["", "It is empty."],
  ["[]", "Its content must be an object"],
  [
    '{"port": "80", "open": 1}',
    '"port" must be a whole number from 0 to 65535, without quotes. "open" must be true or',
  ],
  ['{"read-only": true}', '"read-only" is not a known key. Write "readOnly".'],
  ['{"password": "hunter2"}', '"password" is not a known key. The keys here are port, host'],
  ['{"__proto__": {"port": 1}}', '"__proto__"'],
  ['{"locations": {"a": "."}}', '"locations" must be a list'],
  ['{"locations": []}', '"locations" is empty'],
  [located("3"), '"locations[1]" must be text such as'],
  [located('{"name": "a"}'), '"locations[1].location" is missing'],
  [located('{"name": "a/b", "location": "."}'), '"locations[1].name" will not do. A name cannot contain "/".'],
  [located('{"location": ".", "password": "hunter2"}'), '"locations[1].password" is not a known key'],
  [located('{"location": "sftp://h", "known_hosts": "x"}'), 'Write "knownHosts".'],
  [located('{"location": "sftp://h", "password": 2222}'), '"locations[1].password" must be text in double quotes'],
  [located('{"location": "sftp://h?identity=a", "identity": "b"}'), '"locations[1].identity" is also set'],
  [located('{"location": "sftp://me:hunter2@h"}'), '"locations[1].location": A location\'s URL cannot hold a password'],
  ['{\r\n"a": 1,\r\n"password": hunter2\r\n}', "On line 3, keys and text must be in straight double quotes."],
  ['{\n"password": "hunter2\n}', "On line 2, a closing double quote is missing."],
  ['{\n"a": "hunter2"\n"b": 1}', "On line 3, a comma is missing"],
  ['{"state": "C:\\data"}', "On line 1, a backslash inside double quotes must be doubled."],
  ['{"readOnly": true,\n"readOnly": false}', 'On line 2, the key "readOnly" is given twice.'],
  [Buffer.from('{\n"state": "café"}', "latin1"), "On line 2, this is not UTF-8."],
  ["[".repeat(100_000), "nested too deeply"],
  [" ".repeat(2_000_000), "larger than the limit"],
])("mistake %#, with no value quoted", async (content, expected) => {
  const error = await read(content).catch((error) => error);
  expect(error).toMatchObject({ code: "invalid_input", message: expect.stringContaining(expected) });
  expect(error.message).toContain(file);
  expect(error.message.replace(file, "")).not.toMatch(/hunter2|2222/);
});

test("says when the file is missing or a folder", async () => {
  await expect(readConfigFile(join(dir, "none"))).rejects.toThrow("It does not exist.");
  await expect(readConfigFile(dir)).rejects.toThrow("It is a folder.");
});
