/** Whether `npm test` found this server missing and could not install it. In CI it never is. */
export function isSkipped(server: "sftp" | "s3" | "webdav" | "nginx" | "postgres" | "shell"): boolean {
  return (process.env.TREELINE_TEST_SKIP ?? "").split(",").includes(server);
}
