// The form fields that hold the settings.

import { bundled, targetNamed } from "./bundled.ts";
import { byId } from "./elements.ts";
import { DEFAULT_SETTINGS, SETTING_NAMES, type Settings } from "./work.ts";

const fieldFor = (name: keyof Settings) => byId<HTMLInputElement | HTMLSelectElement>(name);
const isBox = (field: HTMLElement): field is HTMLInputElement & { type: "checkbox" } =>
  field.matches("[type=checkbox]");

export function setUpSettings(onChange: () => void): void {
  for (const { name, title, commands } of bundled.targets) {
    if (commands !== null) byId("from").append(new Option(title, name));
    byId(commands === null ? "to-code" : "to-esolang").append(new Option(title, name));
  }
  for (const name of SETTING_NAMES) {
    fieldFor(name).addEventListener("input", () => {
      showRelevantFields();
      onChange();
    });
  }
}

export function readSettings(): Settings {
  const settings = { ...DEFAULT_SETTINGS };
  for (const name of SETTING_NAMES) {
    const field = fieldFor(name);
    settings[name] = isBox(field) && !field.checked ? "" : field.value;
  }
  return settings;
}

export function writeSettings(settings: Settings): void {
  for (const name of SETTING_NAMES) {
    const field = fieldFor(name);
    if (isBox(field)) field.checked = settings[name] !== "";
    else field.value = settings[name];
    // A menu that is given a value it does not have shows none.
    if (field.value === "") field.value = DEFAULT_SETTINGS[name];
  }
  showRelevantFields();
}

function showRelevantFields(): void {
  const settings = readSettings();
  const isConversion = targetNamed(settings.to).commands !== null;
  byId("style").hidden = isConversion;
  byId("names").hidden = isConversion || settings.style !== "variables";
  byId("conversion-options").hidden = !isConversion;
  // A closed panel must not hide that a link has changed the rules.
  const panel = byId(isConversion ? "options" : "dialect-options");
  const isChanged = (name: keyof Settings) =>
    (panel.contains(fieldFor(name)) || name === "fix-input") &&
    settings[name] !== DEFAULT_SETTINGS[name];
  const changed = SETTING_NAMES.filter(isChanged).length;
  byId("toggle-options").textContent = changed > 0 ? `Options (${changed})` : "Options";
}
