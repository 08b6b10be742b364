package dev.versionx.conformance.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.PrivateFiles;
import dev.versionx.json.Json;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Step;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Installs;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.PostgresServer;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/** Writes this release's {@link Sample}. It runs only when it is named, and never replaces one. */
class Recording {
    private static final List<String> QUESTIONS = List.of(
            "home plan_list {'limit': 1000}",
            "project history {'audit': true, 'limit': 1000}",
            "project config {}",
            "project runtimes {}",
            "project runtimes {'plugins': true}",
            "project policy_check {'explain': true}",
            "project waiver_list {}",
            "git/mono history {'audit': true}",
            "git/outer saga_status {}");
    private static final List<String> SHARED_QUESTIONS =
            List.of("home plan_list {}", "git/holder history {'audit': true}", "git/holder saga_status {}");

    /** Repositories, caches and derived data are no formats of ours, and state.db is dumped. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            "(.*/fleets/[^/]+/)?git/.*|home/\\.(npm|cache)/.*|.*/(\\.git|node_modules|shims|daemon)/.*|.*/state\\.db.*");

    private static final String DUMP = """
            import sqlite3, sys
            database = sqlite3.connect(sys.argv[1])
            print("PRAGMA user_version = %d;" % database.execute("PRAGMA user_version").fetchone())
            print(*database.iterdump(), sep="\\n")
            """;

    @Test
    void recordsEveryFormatAndEveryKindOfStep() throws IOException {
        Path top = Files.createDirectory(Path.of(Sample.TOP));
        Sandbox sandbox = new Sandbox(top);
        Distribution versionx = new Distribution(sandbox);
        Path sample = Sample.released()
                .resolve(versionx.run("version", "--json").json().get("version").asString());
        try (NpmRegistry registry = new NpmRegistry();
                Mirror mirror = new Mirror(sandbox);
                PostgresServer postgres = new PostgresServer()) {
            assertThat(sample).doesNotExist();
            registry.publish("left", "1.0.0").publish("left", "1.1.0");
            registry.publish("right", "1.0.0").publish("right", "2.0.0").configure(sandbox);
            mirror.node("20.1.0", "Iron", node("20.1.0")).node("22.1.0", "Jod", node("22.1.0"));
            sandbox.env()
                    .put(
                            "REAL_NODE",
                            sandbox.run("node", "-p", "process.execPath").strip());
            String store = postgres.newDatabase();
            sandbox.env().put("SHARED_STORE", store);
            versionx.shell("bash -x " + Sample.released().resolve("record.sh")).ok();

            String files = files(top);
            String state = sandbox.run(
                    "python3",
                    "-c",
                    DUMP,
                    Installs.data(sandbox).resolve("state.db").toString());
            assertThat(Arrays.stream(Kind.values()).map(Wording::id))
                    .allSatisfy(kind -> assertThat(state).contains("'" + kind + "'"));
            assertThat(Json.variants(Step.class).keySet().stream()
                            .filter(type -> !state.replace(" ", "").contains("\"type\":\"" + type + "\"")))
                    .as("Steps that record.sh must plan")
                    .isEmpty();
            String shared = postgres.dump(store);
            Instant at = Instant.now();
            ObjectNode answers = Json.object().put("at", at.toString());
            PrivateFiles.deleteTree(top.resolve("git"));
            PrivateFiles.deleteTree(Installs.data(sandbox).resolve("plugins/scripted/.git"));
            answer(QUESTIONS, at, sandbox, answers.putObject("own"));
            sandbox.env().put("VERSIONX_STATE_URL", store);
            answer(SHARED_QUESTIONS, at, sandbox, answers.putObject("shared"));

            Files.createDirectory(sample);
            Files.writeString(sample.resolve("files.txt"), files);
            Files.writeString(sample.resolve("state.sql"), state);
            Files.writeString(sample.resolve("shared.sql"), shared);
            Files.writeString(sample.resolve("answers.json"), answers + "\n");
        } finally {
            PrivateFiles.deleteTree(top);
        }
    }

    /** Small enough to commit, and able to run npm. */
    private static byte[] node(String version) {
        String script = "#!/bin/sh\n[ \"$1\" = --version ] || exec \"$REAL_NODE\" \"$@\"\necho v" + version + "\n";
        return new Archive()
                .file("node-v" + version + "-linux-x64/bin/node", script.getBytes(StandardCharsets.UTF_8))
                .tarGz();
    }

    private static void answer(List<String> questions, Instant at, Sandbox sandbox, ObjectNode answers)
            throws IOException {
        for (String question : questions) {
            answers.set(question, Sample.ask(question, at, sandbox));
        }
    }

    private static String files(Path top) throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> walk = Files.walk(top)) {
            for (Path file : walk.sorted().toList()) {
                String name = top.relativize(file).toString();
                if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)
                        || LEFT_OUT.matcher(name).matches()) {
                    continue;
                }
                boolean link = Files.isSymbolicLink(file);
                all.append(Sample.ENTRY)
                        .append(link ? "link " : Files.isExecutable(file) ? "program " : "file ")
                        .append(name + "\n")
                        .append(link ? Files.readSymbolicLink(file) : Files.readString(file));
            }
        }
        return all.toString();
    }
}
