import type { Share } from "@treeline/shared/api";
import { TriangleAlert } from "lucide-react";
import { useInfo } from "../../files/info.ts";
import { CopyField } from "../../ui/copy-field.tsx";
import { Banner } from "../../ui/notice.tsx";
import { QrCode } from "./qr-code.tsx";
import { describeExpiry } from "./share-queries.ts";
import "./share.css";

export function ShareLink({ share }: { share: Share }) {
  return (
    <div className="form-stack">
      <CopyField label="Link" value={share.url} />
      <div className="share-summary">
        <QrCode text={share.url} />
        <div className="form-stack">
          <p>
            Anyone with the link{share.hasPassword && " and its password"} can open and download this{" "}
            {share.kind === "file" ? "file" : "folder"}, also after it is renamed or moved. They cannot change it.
          </p>
          <p className="muted">{describeExpiry(share)}</p>
        </div>
      </div>
      <LocalLinkWarning />
    </div>
  );
}

export function LocalLinkWarning() {
  if (!useInfo()?.areLinksLocal) return null;
  return (
    <Banner tone="warning">
      <TriangleAlert aria-hidden />
      <p>
        This link will not work on other machines. For that, start Treeline with <code>--host 0.0.0.0</code> and open it
        by its network address, or with <code>--public-url</code> behind a proxy.
      </p>
    </Banner>
  );
}
