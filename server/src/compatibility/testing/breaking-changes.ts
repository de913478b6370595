// Compares two OpenAPI documents as a script that was written against the older would feel the difference.

const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems"];
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"];

/** A line for each break. A new route, option, field, status or value of an enumeration is none. */
export function breakingChanges(old, next): string[] {
  return Object.entries<any>(old.paths).flatMap(([route, methods]) =>
    Object.entries(methods).flatMap(([method, was]) => {
      const now = next.paths[route]?.[method];
      const breaks = now ? [...parameterBreaks(was, now), ...bodyBreaks(was, now)] : ["is gone"];
      return breaks.map((one) => `${method.toUpperCase()} ${route}: ${one}`);
    }),
  );
}

function parameterBreaks(was, now): string[] {
  const asObject = ({ parameters = [] }) => ({
    type: "object",
    properties: Object.fromEntries(parameters.map((one) => [`${one.in} ${one.name}`, one.schema])),
    required: parameters.filter((one) => one.required).map((one) => `${one.in} ${one.name}`),
  });
  return schemaBreaks(asObject(was), asObject(now), "parameters", true);
}

function bodyBreaks(was, now): string[] {
  const compare = (before, after, where, isSent) =>
    Object.entries<any>(before?.content ?? {}).flatMap(([type, { schema }]) =>
      after?.content?.[type]
        ? schemaBreaks(schema, after.content[type].schema, where, isSent)
        : `${where} is no longer ${type}`,
    );
  const answers = Object.entries(was.responses).flatMap(([status, before]) =>
    now.responses[status]
      ? compare(before, now.responses[status], `answer ${status}`, false)
      : `answer ${status} is gone`,
  );
  return [...compare(was.requestBody, now.requestBody, "body", true), ...answers];
}

/** What a script sends has to be taken still, and what it reads has to be there still. */
function schemaBreaks(was, now, where: string, isSent: boolean): string[] {
  if (!was) return [];
  if (!now) return [`${where} is gone`];
  const [before, after] = [was, now].map((schema) => schema.anyOf ?? schema.oneOf ?? [schema]);
  if (before.length > 1 || after.length > 1) {
    const kept = before.flatMap((form) => fewest(after.map((other) => schemaBreaks(form, other, where, isSent))));
    const isNewType = (form) => before.every(({ type }) => type !== form.type);
    return isSent || !after.some(isNewType) ? kept : [...kept, `${where} has another type`];
  }
  if (String(was.type) !== String(now.type) || was.$ref !== now.$ref) return [`${where} has another type`];
  return [
    ...(isSent ? narrowings(was, now) : loosenings(was, now)).map((one) => `${where} ${one}`),
    ...schemaBreaks(was.items, now.items, `${where}[]`, isSent),
    ...Object.keys(was.properties ?? {}).flatMap((name) =>
      schemaBreaks(was.properties[name], now.properties?.[name], `${where}.${name}`, isSent),
    ),
  ];
}

function narrowings(was, now): string[] {
  const valuesOf = (schema) => schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  const refused = valuesOf(now) ? lacking(valuesOf(was) ?? ["any value"], valuesOf(now)) : [];
  const tighter = [
    ...LOWER_BOUNDS.filter((bound) => now[bound] > (was[bound] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((bound) => now[bound] < (was[bound] ?? Infinity)),
  ];
  return [
    ...lacking(now.required, was.required).map((name) => `now needs ${name}`),
    ...refused.map((value) => `no longer takes ${value}`),
    ...tighter.map((bound) => `has a tighter ${bound}`),
    ...("default" in was && JSON.stringify(was.default) !== JSON.stringify(now.default) ? ["has another default"] : []),
  ];
}

function loosenings(was, now): string[] {
  return [
    ...lacking(was.required, now.required).map((name) => `may lack ${name}`),
    ...lacking(was.enum, now.enum ?? was.enum).map((value) => `is never ${value}`),
  ];
}

const lacking = (wanted = [], present = []) => wanted.filter((one) => !present.includes(one));
const fewest = (lists) => lists.reduce((a, b) => (b.length < a.length ? b : a));
