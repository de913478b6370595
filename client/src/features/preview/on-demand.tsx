import { type ComponentType, lazy, Suspense } from "react";

function NotLoaded() {
  return <p className="muted">This part of the page did not load. Reload the page.</p>;
}

/** A component whose code is fetched when it is first drawn. A failure to fetch it takes nothing else down. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  const Loaded = lazy<ComponentType<Props>>(async () => ({ default: await load().catch(() => NotLoaded) }));
  return (props) => (
    <Suspense>
      <Loaded {...props} />
    </Suspense>
  );
}
