import { isWithin, parentOf, ROOT } from "@treeline/shared/path";
import { Info, PanelLeft, Trees, X } from "lucide-react";
import { type ComponentType, createElement, Fragment, useEffect, useState } from "react";
import { AddressBar } from "../features/go-to/address-bar.tsx";
import { Listing } from "../features/listing/listing.tsx";
import { FilterBox } from "../features/search/filter-box.tsx";
import { afterMove, type Move, useChangeListener } from "../files/changes.ts";
import { ENTRIES_ID, focusList } from "../files/commands.ts";
import { labelOf, useInfo } from "../files/info.ts";
import { currentPlace, navigate, setNotice, useLocation } from "../files/location.ts";
import { relativeTo, selectedPath, showsResults } from "../files/place.ts";
import { PlaceLink } from "../files/place-link.tsx";
import { settings } from "../files/settings.ts";
import { visibleName } from "../files/visible-name.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Banner } from "../ui/notice.tsx";
import { hasRoomForDetails, isPhone } from "../ui/screen.ts";
import { useStore } from "../ui/store.ts";
import { Toaster } from "../ui/toast.tsx";
import { ActionButtons, CommandsProvider, MoreActionsButton, NewButton } from "./action-controls.tsx";
import { Overlay } from "./overlays.tsx";
import { PARTS } from "./parts/index.ts";
import { DetailsPane } from "./parts/preview.tsx";
import { Sidebar } from "./sidebar.tsx";
import { StatusBar } from "./status-bar.tsx";
import "./app.css";

export function App() {
  const { place, arrival, notice } = useLocation();
  const title = visibleName(labelOf(useInfo(), place.folder));
  const showDetails = useStore(settings.showDetails);
  const hasRoom = useStore(hasRoomForDetails);
  const isNarrow = useStore(isPhone);
  const treeWidth = useStore(settings.treeWidth);
  /** The drawer closes by itself when something in it is opened. */
  const [drawerOpenedAt, setDrawerOpenedAt] = useState<number>();
  const isDrawerOpen = isNarrow && drawerOpenedAt === arrival;
  const closeDrawer = () => setDrawerOpenedAt(undefined);

  useChangeListener((move) => move && followInAddress(move));
  useEffect(() => {
    document.title = `${title} – Treeline`;
  }, [title]);

  return (
    <CommandsProvider>
      <div className="app" style={{ "--tree-width": `${treeWidth}px` }}>
        <header className="header" inert={isDrawerOpen}>
          <Button className="skip-link" onClick={() => focusList(ENTRIES_ID)}>
            Skip to the entries
          </Button>
          <IconButton
            className="phone-only"
            icon={PanelLeft}
            label="Show the tree"
            aria-expanded={isDrawerOpen}
            onClick={() => setDrawerOpenedAt(arrival)}
          />
          <PlaceLink className="brand" place={{ folder: ROOT }}>
            <Trees aria-hidden />
            Treeline
          </PlaceLink>
          <AddressBar />
          <ActionButtons at="address" />
          <span className="header-gap" />
          <ActionButtons at="header" />
          {drawAll(PARTS.map((part) => part.HeaderEnd))}
        </header>
        <div className="panes">
          {(isDrawerOpen || !isNarrow) && <Sidebar isDrawer={isDrawerOpen} onCloseDrawer={closeDrawer} />}
          <main className="main" inert={isDrawerOpen}>
            <h1 className="visually-hidden">{title}</h1>
            <div className="toolbar">
              <FilterBox />
              <NewButton />
              <ActionButtons at="toolbar" />
              <MoreActionsButton />
            </div>
            {notice && (
              <Banner>
                <Info aria-hidden />
                <p>{notice}</p>
                <IconButton icon={X} label="Dismiss" onClick={() => setNotice(undefined)} />
              </Banner>
            )}

            {PARTS.map((part) => part.view?.(place)).find(Boolean) ?? <Listing />}
          </main>
          {showDetails && hasRoom && (
            <aside className="details-pane" aria-label="Details">
              <DetailsPane />
            </aside>
          )}
        </div>
        <StatusBar />
      </div>
      {drawAll(PARTS.map((part) => part.Resident))}
      <Overlay />
      <Toaster />
    </CommandsProvider>
  );
}

function drawAll(components: (ComponentType | undefined)[]) {
  return createElement(Fragment, {}, ...components.map((component) => component && createElement(component)));
}

/** Keeps the address on the current folder and the selected entry when one of them is renamed. */
function followInAddress(move: Move): void {
  const place = currentPlace();
  const selected = selectedPath(place);
  if (!isWithin(selected ?? place.folder, move.from)) return;
  const folder = afterMove(place.folder, move);
  const moved = selected && afterMove(selected, move);
  const isStillListed = moved && (showsResults(place) ? isWithin(moved, folder) : parentOf(moved) === folder);
  navigate({ ...place, folder, select: isStillListed ? relativeTo(folder, moved) : undefined }, { replace: true });
}
