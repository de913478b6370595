import type { Share } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { useId, useState } from "react";
import { sendJson } from "../../files/api.ts";
import { labelOf, useInfo } from "../../files/info.ts";
import { NameText } from "../../files/name-text.tsx";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { useExpiryField } from "../../ui/expiry-field.tsx";
import { TextField } from "../../ui/fields.tsx";
import { useSubmit } from "../../ui/form-dialog.tsx";
import { LocalLinkWarning, ShareLink } from "./share-link.tsx";
import { ShareList } from "./share-list.tsx";
import { useShares } from "./share-queries.ts";

/** Makes a link to an entry, and lists those that it has. */
export function ShareDialog({ path, onClose }: { path: RootedPath; onClose(): void }) {
  const formId = useId();
  const name = labelOf(useInfo(), path);
  const existing = useShares(path);
  const expiry = useExpiryField();
  const [password, setPassword] = useState("");
  const [made, setMade] = useState<Share>();
  const { onSubmit, isPending, failure } = useSubmit(async () =>
    setMade(
      await sendJson<Share>("POST", "shares", { path, password: password || undefined, expiresAt: expiry.expiresAt() }),
    ),
  );

  return (
    <Dialog
      title={
        <>
          Share “<NameText name={name} />”
        </>
      }
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>{made ? "Done" : "Cancel"}</Button>
          {!made && (
            <Button variant="primary" type="submit" form={formId} autoFocus aria-busy={isPending}>
              Create link
            </Button>
          )}
        </>
      }
    >
      {made ? (
        <ShareLink share={made} />
      ) : (
        <form id={formId} className="form-stack" onSubmit={onSubmit}>
          <p>Anyone with the link can open and download this, without signing in. They see nothing else.</p>
          <div className="form-row">
            <TextField label="Password (optional)" value={password} onChange={setPassword} />
            {expiry.field}
          </div>
          <LocalLinkWarning />
          {failure}
        </form>
      )}
      {!made && Boolean(existing.data?.length) && (
        <section className="share-existing">
          <h3>Already shared</h3>
          <ShareList query={existing} />
        </section>
      )}
    </Dialog>
  );
}
