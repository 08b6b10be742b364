package dev.versionx.conformance.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.PathFingerprint;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Installs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The native program, built with AddressSanitizer, beside a script that stands where Java would start. */
class DamagedCacheIT extends ShellCase {
    @Test
    void noEntryAndNoRecordMakesTheReaderMisbehave() throws IOException {
        sandbox.needs("cc")
                .write(
                        "versionx.toml",
                        "env_path = ['bin']\n[runtimes]\nnode = '20'\n[env]\nA = '{{env.HOME}}'\nB = false\n");
        sandbox.env()
                .putAll(Map.of(
                        "VERSIONX_TRUSTED_CONFIG_PATHS",
                        sandbox.root().toString(),
                        "ASAN_OPTIONS",
                        "detect_leaks=0:exitcode=99"));
        // Older sanitizers loop for ever where the kernel puts a movable program among their own addresses.
        bash("CFLAGS='-O0 -no-pie -fsanitize=address,undefined -fno-sanitize-recover=all' sh '" + Checkout.top()
                        + "/shim/src/main/sh/build.sh' ~")
                .ok();
        // An entry that has lost its directories leads to the system's program.
        Path system = Installs.program(sandbox.home().resolve("bin/node"), "echo system");
        sandbox.env().merge("PATH", system.getParent().toString(), (rest, ours) -> ours + ":" + rest);
        Path library = sandbox.home().resolve("dev/versionx/shim");
        Installs.program(library.resolve("launcher.sh"), "echo java; exit 9");
        Path hook = library.resolve("versionx");
        Path shim = Files.createSymbolicLink(
                Files.createDirectories(sandbox.home().resolve("shims")).resolve("node"), hook);
        String answer = versionx.run("hook-env", "-s", "fish").ok().stdout();
        Path file = moveEntryTo(library);
        String whole = Files.readString(file, StandardCharsets.ISO_8859_1);
        assertThat(run(hook, "").stdout().lines())
                .containsExactlyInAnyOrderElementsOf(answer.lines().toList());
        assertThat(run(shim, "").stdout()).startsWith("20.1.0");

        Random random = new Random(5);
        for (int round = 0; round < 40; round++) {
            int at = random.nextInt(whole.length());
            Files.writeString(
                    file,
                    whole.substring(0, at) + (round % 2 == 0 ? "" : "\1" + whole.substring(at + 1)),
                    StandardCharsets.ISO_8859_1);
            assertThat(run(hook, "").stdout()).isEqualTo("java\n");
        }
        // These have the right checksum, so they reach the code behind it.
        List<String> fields = List.of(whole.substring(20).split("\0", -1));
        String record = answer.lines()
                .filter(line -> line.contains("__VERSIONX_STATE"))
                .findFirst()
                .orElseThrow()
                .split("'", -1)[1];
        for (int round = 0; round < 160; round++) {
            String body = fields.stream()
                    .map(field ->
                            random.nextInt(field.matches("(?s)[fn].*") ? 400 : 6) == 0 ? damaged(field, random) : field)
                    .collect(Collectors.joining("\0", "", "\0"));
            Files.writeString(file, "vx1" + PathFingerprint.hex(PathFingerprint.hash(body)) + "\0" + body);
            Distribution.Result result = run(round % 2 == 0 ? hook : shim, damaged(record, random));
            assertThat(result.status())
                    .as("round %d: %s", round, result.stderr())
                    .isIn(0, 9);
        }
    }

    private static String damaged(String text, Random random) {
        int at = random.nextInt(text.length() + 1);
        return List.of(
                        text.substring(0, at),
                        text.substring(at),
                        text.substring(0, Math.min(1, at)),
                        text.substring(0, at) + "%00,v,o,p,p:,%4",
                        text.substring(0, Math.min(1, at)) + "x".repeat(9000))
                .get(random.nextInt(5));
    }

    /** An entry's name depends on the program's directory. */
    private Path moveEntryTo(Path library) throws IOException {
        Path folder = sandbox.home().resolve(".cache/versionx/shell");
        long key = PathFingerprint.hash(library + "\0" + sandbox.root() + "\0")
                + sandbox.env().entrySet().stream()
                        .filter(variable -> variable.getKey().startsWith("VERSIONX_"))
                        .mapToLong(variable -> PathFingerprint.hash(variable.getKey() + "=" + variable.getValue()))
                        .sum();
        return Files.move(folder.resolve(folder.toFile().list()[0]), folder.resolve(PathFingerprint.hex(key) + "-0"));
    }

    private Distribution.Result run(Path program, String record) {
        ProcessBuilder builder = versionx.program(program.toString(), "hook-env", "-s", "fish");
        if (!record.isEmpty()) {
            builder.environment().put("__VERSIONX_STATE", record);
        }
        return new Distribution.Running(builder).finish();
    }
}
