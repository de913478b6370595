import { useQuery } from "@tanstack/react-query";
import type { User, Users } from "@treeline/shared/api";
import { Pencil, Plus, Trash2, UserRound, UsersRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { getJson } from "../../files/api.ts";
import { useInfo } from "../../files/info.ts";
import { visibleName } from "../../files/visible-name.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { RecordList, RecordRow } from "../../ui/records.tsx";
import { EditUserForm, FirstUserForm, NewUserForm, RemoveUserForm } from "./user-forms.tsx";

const ROLE_LABELS = { viewer: "Viewer", editor: "Editor", admin: "Admin" };

export function UsersDialog({ onClose }: { onClose(): void }) {
  const self = useInfo()?.user?.name;
  const query = useQuery({
    queryKey: ["users"],
    queryFn: async ({ signal }) => (await getJson<Users>("users", {}, signal)).users,
    gcTime: 0,
  });
  const [form, setForm] = useState<ReactNode>();
  const ending = { onSaved: () => query.refetch(), onClose: () => setForm(undefined) };

  const add = (
    <Button icon={Plus} onClick={() => setForm(self ? <NewUserForm {...ending} /> : <FirstUserForm {...ending} />)}>
      Add user
    </Button>
  );
  const empty = (
    <Notice icon={UsersRound} title="There are no users">
      <p>Whoever can open this page can do everything. Add a user to make everybody sign in.</p>
    </Notice>
  );
  return (
    <Dialog title="Users" size="medium" tools={add} onClose={onClose}>
      <RecordList label="Users" query={query} empty={empty}>
        {(user) => (
          <RecordRow
            key={user.id}
            icon={UserRound}
            title={<bdi>{user.name}</bdi>}
            warning={user.isRootMissing && "Folder missing"}
            facts={[user.name === self && "You", ...factsOf(user)]}
          >
            {user.name !== self && (
              <>
                <IconButton
                  icon={Pencil}
                  label="Edit"
                  onClick={() => setForm(<EditUserForm user={user} {...ending} />)}
                />
                <IconButton
                  icon={Trash2}
                  label="Remove"
                  onClick={() => setForm(<RemoveUserForm user={user} {...ending} />)}
                />
              </>
            )}
          </RecordRow>
        )}
      </RecordList>
      {form}
    </Dialog>
  );
}

function factsOf({ role, root, hasPassword }: User) {
  return [
    `${ROLE_LABELS[role]} of ${root === "/" ? "everything" : visibleName(root)}`,
    !hasPassword && "Single sign-on",
  ];
}
