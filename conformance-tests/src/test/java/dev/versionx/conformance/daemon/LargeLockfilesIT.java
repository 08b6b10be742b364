package dev.versionx.conformance.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.conformance.mcp.McpClient;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One client's lockfile must not take the heap that every client of the daemon shares. */
class LargeLockfilesIT extends DaemonFixture {
    private static final String HASH = "0123456789abcdef".repeat(4);
    private static final String ADDRESS = "https://registry.invalid/" + HASH;
    private static final String PYPROJECT =
            "[project]\nname = \"a\"\nversion = \"1.0.0\"\nrequires-python = \">=3.10\"\n";
    private static final String PACKAGE = "\n[[package]]\nname = \"p#\"\nversion = \"1.0.0\"\n";
    private static final String WHEEL =
            "    { url = \"" + ADDRESS + "/p#-1.0.0-cp313-cp313-manylinux_2_17_x86_64.whl\", hash = \"sha256:" + HASH
                    + "\", size = 5360113, upload-time = \"2025-09-14T22:17:48.893Z\" },\n";

    @Test
    void tenMegabytesOfEachKindAreReadInA256MiBHeapWhileASessionGoesOn() {
        sandbox.env().put("VERSIONX_JAVA_OPTS", "-Xmx256m");
        sandbox.write("../uv/pyproject.toml", PYPROJECT);
        lockfile(
                "uv/uv.lock",
                "version = 1\n",
                PACKAGE + "source = { registry = \"" + ADDRESS + "\" }\nwheels = [\n" + WHEEL.repeat(15) + "]\n",
                "");
        sandbox.write("../poetry/pyproject.toml", PYPROJECT);
        lockfile(
                "poetry/poetry.lock",
                "",
                PACKAGE + "files = [\n" + WHEEL.replace("url", "file").repeat(15) + "]\n",
                "\n[metadata]\nlock-version = \"2.1\"\n");
        sandbox.write("../cargo/Cargo.toml", "[package]\nname = \"a\"\nversion = \"1.0.0\"\n");
        lockfile(
                "cargo/Cargo.lock",
                "version = 4\n",
                PACKAGE + "source = \"sparse+" + ADDRESS + "\"\nchecksum = \"" + HASH
                        + "\"\ndependencies = [\n \"p0\",\n]\n",
                "");
        lockfile("npm/package-lock.json", "{\"lockfileVersion\": 3, \"packages\": {\n", npmEntry(), "\"\": {}}}\n");
        lockfile(
                "pnpm/pnpm-lock.yaml",
                "lockfileVersion: '9.0'\nimporters:\n  .: {}\npackages:\n",
                "  p#@1.0.0:\n    resolution: {integrity: sha512-" + HASH + HASH + "}\n    engines: {node: '>=18'}\n",
                "");
        lockfile(
                "yarn/yarn.lock",
                "",
                "p#@^1.0.0:\n  version \"1.0.0\"\n  resolved \"" + ADDRESS + "\"\n  integrity sha512-" + HASH
                        + "\n  dependencies:\n    p0 \"^1.0.0\"\n\n",
                "");

        try (McpClient session = McpClient.stdio(versionx)) {
            for (String project : new String[] {"uv", "poetry", "cargo", "npm", "pnpm", "yarn"}) {
                assertThat(readBeside(session, project).ok().json().has("error"))
                        .as(project)
                        .isFalse();
            }
        }
    }

    @Test
    void aLockfileThatDoesNotFitFailsAloneAndByName() {
        sandbox.env().put("VERSIONX_JAVA_OPTS", "-Xmx64m");
        lockfile("npm/package-lock.json", "{\"lockfileVersion\": 3, \"packages\": {\n", npmEntry(), "\"\": {}}}\n");
        String text = sandbox.read("../npm/package-lock.json");
        sandbox.write("../npm/package-lock.json", text + " ".repeat(text.length()));
        long daemon = start();

        try (McpClient session = McpClient.stdio(versionx)) {
            Result result = readBeside(session, "npm");
            assertThat(result.status()).isNotZero();
            assertThat(result.stdout())
                    .contains("too_large", "package-lock.json needs more memory", "VERSIONX_JAVA_OPTS");
        }
        assertThat(daemons()).containsExactly(daemon);
    }

    private static String npmEntry() {
        return "\"node_modules/p#\": {\n  \"version\": \"1.0.0\",\n  \"resolved\": \"" + ADDRESS
                + "\",\n  \"integrity\": \"sha512-" + HASH
                + "\",\n  \"dev\": true,\n  \"dependencies\": {\"p0\": \"^1.0.0\", \"p1\": \"^1.0.0\"}\n},\n";
    }

    /** Beside the session's project. In {@code entry}, # stands for its number. */
    private void lockfile(String path, String head, String entry, String tail) {
        if (!path.matches("(uv|poetry|cargo)/.*")) {
            sandbox.write("../" + path.replaceFirst("/.*", "/package.json"), "{\"name\": \"a\"}\n");
        }
        sandbox.write(
                "../" + path,
                IntStream.range(0, 10_000_000 / entry.length())
                        .mapToObj(number -> entry.replace("#", Integer.toString(number)))
                        .collect(Collectors.joining("", head, tail)));
    }

    /** The session is asked for as long as the command runs, and once after it. */
    private Result readBeside(McpClient session, String project) {
        ProcessBuilder command = versionx.command("outdated", "--offline", "--json")
                .directory(sandbox.root().resolveSibling(project).toFile());
        try (Running running = new Running(command)) {
            await(() -> {
                boolean ended = !running.process().isAlive();
                assertThat(session.call("status", Map.of()).ok().has("packages"))
                        .isTrue();
                return ended;
            });
            return running.finish();
        }
    }
}
