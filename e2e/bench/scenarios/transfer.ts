import { largeFile } from "../data/folders.ts";
import { checkSameValue } from "../measure/agreement.ts";
import { timeCommand } from "../measure/command.ts";
import { apiUrl } from "../measure/http.ts";
import { peakMb } from "../measure/memory.ts";
import { samplesOf } from "../measure/samples.ts";
import { startNginx } from "../peers.ts";
import type { Scenario } from "../scenario.ts";

const BYTES = 5e9;
const LARGE = largeFile(BYTES);
const CURL = "curl --silent --show-error --fail --noproxy '*'";

export const download: Scenario = {
  name: "download",
  data: [LARGE],
  programs: { nginx: "nginx-light", curl: "curl" },
  async run(bench) {
    const nginx = bench.own(await startNginx(LARGE.path, bench.scratch()));
    return bench.withTreeline([LARGE.path], async (server) => {
      const urls = { treeline: apiUrl(server, "content", { path: "/large.bin" }), nginx: `${nginx.url}/large.bin` };
      checkSameValue("nginx", await checksumOf(urls.treeline), await checksumOf(urls.nginx));
      const runs = await bench.repeat(
        async () => ({ treeline: await rateOf(urls.treeline), nginx: await rateOf(urls.nginx) }),
        3,
      );
      return [
        {
          work: "Download a 5 GB file",
          unit: "MB/s",
          treeline: { ...samplesOf(runs, "treeline"), peakMb: peakMb(server) },
          baseline: { name: "nginx with `sendfile`", ...samplesOf(runs, "nginx"), peakMb: peakMb(nginx) },
          target: { atLeast: 0.7 },
        },
      ];
    });
  },
};

async function checksumOf(URL: string): Promise<string> {
  return (await timeCommand(`${CURL} "$URL" | cksum`, { env: { URL } })).lines.join();
}

async function rateOf(URL: string): Promise<number> {
  const { ms, lines } = await timeCommand(`${CURL} -o /dev/null -w '%{size_download}' "$URL"`, { env: { URL } });
  checkSameValue("the file", Number(lines[0]), BYTES);
  return BYTES / 1e3 / ms;
}
