import { ENCODINGS, type Encoding } from "@treeline/shared/api";

interface EncodingSelectProps {
  label: string;
  value: Encoding;
  onChange(encoding: Encoding): void;
}

export function EncodingSelect({ label, value, onChange }: EncodingSelectProps) {
  return (
    <label className="encoding-select">
      {label}
      <select value={value} onChange={({ target }) => onChange(ENCODINGS[target.selectedIndex] ?? value)}>
        {ENCODINGS.map((encoding) => (
          <option key={encoding} value={encoding}>
            {encoding.toUpperCase()}
          </option>
        ))}
      </select>
    </label>
  );
}
