import "./ui/base.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./app/app.tsx";
import { CrashBoundary } from "./app/crash-boundary.tsx";
import { Gate } from "./app/gate.tsx";
import { prefetch } from "./files/folder-queries.ts";
import { loadInfo } from "./files/info.ts";
import { currentPlace } from "./files/location.ts";
import { queryClient } from "./files/query-client.ts";
import { settings } from "./files/settings.ts";

// The first rows are on their way while the page is drawn, ahead of the tree's requests.
prefetch(currentPlace());
// The server had the browser fetch them without hidden entries. Left unused, that answer would be kept until it was stale.
if (settings.showHidden.get()) prefetch(currentPlace(), false);
void loadInfo();

createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <CrashBoundary>
        <Gate>
          <App />
        </Gate>
      </CrashBoundary>
    </QueryClientProvider>
  </StrictMode>,
);
