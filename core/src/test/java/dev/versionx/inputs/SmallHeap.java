package dev.versionx.inputs;

import dev.versionx.ecosystem.cargo.CargoParsers;
import dev.versionx.ecosystem.npm.NpmParsers;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.http.Http;
import dev.versionx.http.Request;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.policy.PolicyParsers;
import dev.versionx.runtime.archive.ArchiveParsers;
import dev.versionx.template.Template;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Gives the readers huge and deep inputs, and prints how each ends. {@link LimitsIT} runs it in a JVM with a small heap. */
public final class SmallHeap {
    private static final int MEBI = 1 << 20;
    private static final String DEPENDENCIES =
            "<project><groupId>g</groupId><artifactId>a</artifactId><version>1</version><dependencies>";

    /** Quick to refuse. */
    static final List<Case> PAST = List.of(
            file("package.json", "32 MiB", "", " ".repeat(1024), 33 * 1024, ""),
            file("go.sum", "1,000,000 lines", "", "\n", 1_000_001, ""),
            file("package.json", "100 levels", "", "{\"a\":", 100_000, ""),
            file("package-lock.json", "500,000 values", "{", "\"#\":0,", 600_000, ""),
            file("pnpm-lock.yaml", "100 levels", "a: ", "[", 100_000, ""),
            file("pnpm-lock.yaml", "500,000 values", "a: &a [x]\n", "b: &b [*a, *a]\na: &a [*b, *b]\n", 20, ""),
            file("pnpm-lock.yaml", "100 levels", "a: &a x\n", "b: &b [*a]\na: &a [*b]\n", 100, ""),
            file("pnpm-lock.yaml", "1 MiB", "a: ", "x", 2 * MEBI, ""),
            file("Cargo.toml", "100 levels", "a = ", "[", 100_000, ""),
            file("versionx.toml", "100 levels", "a", ".a", 10_000, " = 1"),
            file("Cargo.lock", "750,000 tokens", "a = [", "1,", 400_000, "]"),
            file("uv.lock", "100,000 lines", "", "=\n", 100_001, ""),
            file("pom.xml", "100 levels", "<project>", "<a>", 100_000, ""),
            file("pom.xml", "500,000 values", "<project>", "<a/>", 600_000, ""),
            file("tool-versions", "1 MiB", "node", " 1", MEBI, ""),
            file("go.mod", "1 MiB", "", "( ", MEBI, ""),
            file("npmrc", "1 MiB", "", "#=1\n", 200_000, ""),
            file("yarn.lock", "100,000 entries", "", "a@#:\n", 100_001, ""),
            file("env", "filled in", "A=x\n", "A=$A$A\n", 60, ""),
            file("changeset.md", "100 levels", "---\na: ", "[", 100_000, "\n---\n"),
            file("build.gradle.kts", "100 levels", "", "a {", 100_000, ""),
            new Case("a plan's nesting", "100 levels", sandbox -> Plan.fromJson("[".repeat(100_000))),
            new Case("a plan's values", "2,000,000 tokens", sandbox -> Plan.fromJson("[" + "{},".repeat(1_100_000))),
            new Case(
                    "a plan's lines",
                    "1,000,000 lines",
                    sandbox -> Plan.fromJson("{\"format\":1,\"a\":\"" + "+\\n".repeat(1_000_001) + "\"}")),
            new Case(
                    "a packed plan",
                    "32 MiB",
                    sandbox -> Plan.fromJson(
                            "```text versionx-plan\n" + Base64.getEncoder().encodeToString(packed(40)) + "\n```")),
            new Case(
                    "a program's output",
                    "32 MiB",
                    sandbox -> Command.require(sandbox.context(), "yes", "").run()),
            new Case("an archive's size", "16 GiB", sandbox -> ArchiveParsers.unpack(sandbox, "a", 17L << 30, 1)),
            new Case("an endless answer", "64 MiB", sandbox -> answer(sandbox, "identity", new byte[MEBI])),
            new Case("a compressed answer", "64 MiB", sandbox -> answer(sandbox, "gzip", packed(70))),
            new Case(
                    "a template's nesting",
                    "100 levels",
                    sandbox -> render(sandbox, "{{ " + "(".repeat(40_000) + "1" + ")".repeat(40_000) + " }}")),
            new Case(
                    "a template's result",
                    "100,000 characters",
                    sandbox -> render(sandbox, "{% for i in 1..50000 %}abc{% endfor %}")),
            new Case("a rule's length", "100,000 characters", sandbox -> PolicyParsers.condition(" ".repeat(100_001))));

    /** Slow, since they are read to the end or nearly: the costliest shapes that we could find within the limits. */
    static final List<Case> NEAR = List.of(
            file("package.json", "read", "{\"a\":\"", "x".repeat(1024), 31 * 1024, "\"}"),
            file("CHANGELOG.md", "read", "日", "x".repeat(62) + "\r\n", 120_000, ""),
            file(
                    "package-lock.json",
                    "read",
                    "{\"lockfileVersion\":3,\"packages\":{",
                    "\"node_modules/#\":{\"version\":\"1.0.#\"},",
                    249_000,
                    "\"\":{}}}"),
            file("package.json", "read", "{\"dependencies\":{", "\"a#\":\"^1.0.#\",", 99_000, "\"a\":\"1\"}}"),
            file(
                    "package.json",
                    "100,000 entries",
                    "{\"dependencies\":{",
                    "\"a#\":\"^1.0.#\",",
                    490_000,
                    "\"a\":\"1\"}}"),
            file(
                    "pnpm-lock.yaml",
                    "read",
                    "lockfileVersion: '9.0'\npackages:\n",
                    "  a#@1.0.0:\n    a: b\n",
                    249_000,
                    ""),
            file("pnpm-lock.yaml", "500,000 values", "a:\n", "- &a# x#\n", 600_000, ""),
            file(
                    "uv.lock",
                    "read",
                    "version = 1\n",
                    "[[package]]\nname = \"a#\"\nversion = \"1\"\nsource = { registry = \"" + "x".repeat(560)
                            + "\" }\n",
                    24_000,
                    ""),
            file("Cargo.lock", "read", "a = [", "1,", 370_000, "]"),
            file("Cargo.lock", "config_invalid", "", "= = = = = =\n", 99_000, ""),
            file(
                    "pom.xml",
                    "read",
                    DEPENDENCIES,
                    "<dependency><groupId>g</groupId><artifactId>a#</artifactId><version>1</version></dependency>\n",
                    99_000,
                    "</dependencies></project>"),
            file("requirements.txt", "100,000 entries", "", "a#==1\n", 900_000, ""),
            file("requirements.txt", "500,000 values", "a==1", " --pre", 2_000_000, ""),
            file("go.sum", "100,000 entries", "", "a# v1.0.0 h\n", 900_000, ""),
            file("go.mod", "config_invalid", "", "(", MEBI, ""),
            file("tool-versions", "read", "node", " 1", 500_000, ""),
            new Case("a request's values", "read", sandbox -> Json.parse("[" + "\"ab\",".repeat(1_990_000) + "1]")),
            new Case(
                    "a plan's size",
                    "plan_invalid",
                    sandbox -> Plan.fromJson(
                            repeated("{\"format\":1,\"a\":[", "\"" + "x".repeat(1000) + "\",", 32_000, "1]}"))),
            new Case(
                    "an archive's entries",
                    "250,000 entries",
                    sandbox -> ArchiveParsers.unpack(sandbox, "./", 0, 250_001)),
            new Case(
                    "npm's versions",
                    "100,000 entries",
                    sandbox -> NpmParsers.packument(
                            repeated("{\"versions\":{", "\"1.0.#\":{\"homepage\":\"a\"},", 200_000, ""))),
            new Case(
                    "a crate's versions",
                    "100,000 entries",
                    sandbox -> CargoParsers.index(repeated("", "{\"vers\":\"1.0.#\"}\n", 200_000, ""))));

    interface Work {
        void in(Sandbox sandbox) throws IOException;
    }

    /** {@code outcome} is "read", another error's code, or the limit that a {@code too_large} error must name. */
    record Case(String name, String outcome, Work work) {}

    private SmallHeap() {}

    /** Takes a scratch directory and, for the slow cases too, "all". Prints a line for each case that ends otherwise than it should. */
    public static void main(String[] arguments) throws IOException {
        for (Case each : Stream.concat(PAST.stream(), NEAR.stream().filter(slow -> arguments[1].equals("all")))
                .toList()) {
            String outcome = outcome(each, new Sandbox(Files.createTempDirectory(Path.of(arguments[0]), "case")));
            if (!outcome.equals(each.outcome())
                    && !(outcome.startsWith("too_large") && outcome.contains(each.outcome()))) {
                System.out.println(each.name() + ": " + outcome + ", and not " + each.outcome());
            }
        }
    }

    static String outcome(Case each, Sandbox sandbox) throws IOException {
        try {
            each.work().in(sandbox);
            return "read";
        } catch (VersionxException e) {
            return e.code().id() + (e.code() == ErrorCode.TOO_LARGE ? " " + e.getMessage() : "");
        } catch (VirtualMachineError e) {
            return e + " at "
                    + Stream.of(e.getStackTrace())
                            .filter(frame -> frame.getClassName().startsWith("dev."))
                            .limit(2)
                            .toList();
        }
    }

    /** In {@code piece}, # stands for its number. */
    private static Case file(String kindName, String outcome, String head, String piece, int times, String tail) {
        return new Case(kindName, outcome, sandbox -> {
            FileKind kind = SavedFormsTest.named(kindName);
            kind.prepare(sandbox);
            sandbox.write(kind.path(), repeated(head, piece, times, tail));
            Objects.requireNonNull(kind.reader().apply(sandbox));
        });
    }

    private static byte[] repeated(String head, String piece, int times, String tail) {
        StringBuilder text = new StringBuilder(head.length() + piece.length() * times + tail.length()).append(head);
        IntStream.range(0, times)
                .forEach(i -> text.append(piece.contains("#") ? piece.replace("#", Integer.toString(i)) : piece));
        return text.append(tail).toString().getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] packed(int mebibytes) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(new byte[mebibytes * MEBI]);
        }
        return bytes.toByteArray();
    }

    /** A compressed block is sent once, and a plain one again and again. */
    private static void answer(Sandbox sandbox, String encoding, byte[] block) {
        try (Loopback server = new Loopback()) {
            server.handle("/a", exchange -> {
                exchange.getResponseHeaders().set("Content-Encoding", encoding);
                exchange.sendResponseHeaders(200, 0);
                do {
                    exchange.getResponseBody().write(block);
                } while (encoding.equals("identity"));
            });
            new Http()
                    .require(sandbox.context(), Request.of(server.url() + "/a", "a"))
                    .text();
        }
    }

    private static void render(Sandbox sandbox, String text) {
        new Template(sandbox.context(), sandbox.root().resolve("versionx.toml"), name -> Optional.empty())
                .render(text, reason -> new VersionxException(ErrorCode.CONFIG_INVALID, reason));
    }
}
