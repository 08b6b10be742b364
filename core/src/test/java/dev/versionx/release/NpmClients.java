package dev.versionx.release;

import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** Puts a package manager of npm's family on a sandbox's PATH, set to one registry and to nothing else. */
final class NpmClients {
    private NpmClients() {}

    /** {@code berry} is Yarn 4 and {@code yarn} is Yarn 1. It gives the program's name. */
    static String use(Sandbox sandbox, String client, String registry) throws IOException {
        sandbox.needs("npm");
        String program = client.equals("berry") ? "yarn" : client;
        if (client.equals("bun")) {
            try (Stream<Path> platforms = Files.list(Tools.npm("bun@1.5.0").resolve("node_modules/@oven"))) {
                prepend(
                        sandbox,
                        platforms
                                .min(Comparator.comparing(Path::toString))
                                .orElseThrow()
                                .resolve("bin"));
            }
        } else if (!client.equals("npm")) {
            String pinned = Map.of("pnpm", "pnpm@10.34.10", "yarn", "yarn@1.22.22")
                    .getOrDefault(client, "@yarnpkg/cli-dist@4.18.1");
            prepend(sandbox, Tools.npm(pinned).resolve("node_modules/.bin"));
        }
        sandbox.write(
                        "../home/.npmrc",
                        "registry=" + registry + "/\n" + registry.substring("http:".length())
                                + "/:_authToken=any\naudit=false\nfund=false\nupdate-notifier=false\n")
                .write("../home/.yarnrc", "registry \"" + registry + "/\"\ndisable-self-update-check true\n")
                .write(
                        "../home/.yarnrc.yml",
                        "npmRegistryServer: " + registry
                                + "\nnpmAuthToken: any\nunsafeHttpWhitelist: [127.0.0.1]\nnodeLinker: node-modules\nenableTelemetry: false\n")
                .write(".gitignore", "node_modules\n.yarn\n");
        if (client.equals("pnpm")) {
            sandbox.write("pnpm-workspace.yaml", "packages: [p/*]\nlinkWorkspacePackages: true\n");
        }
        return program;
    }

    static void prepend(Sandbox sandbox, Path directory) {
        sandbox.env().merge("PATH", directory.toString(), (rest, first) -> first + ":" + rest);
    }
}
