import { LanguageDescription, type LanguageSupport } from "@codemirror/language";
import { languages } from "@codemirror/language-data";

/** Each language's code is fetched when it is first met. Without it the text is merely not coloured. */
async function load(description: LanguageDescription | null): Promise<LanguageSupport | undefined> {
  return description?.load().catch(() => undefined);
}

export function languageOfFile(name: string): Promise<LanguageSupport | undefined> {
  const match = (candidate: string) => LanguageDescription.matchFilename(languages, candidate);
  return load(match(name) ?? match(name.toLowerCase()));
}

/** By a name or an extension, as after the fence of a Markdown code block. */
export function languageNamed(name: string): Promise<LanguageSupport | undefined> {
  return load(
    LanguageDescription.matchLanguageName(languages, name, false) ??
      LanguageDescription.matchFilename(languages, `code.${name}`),
  );
}
