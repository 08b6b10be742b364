package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.plan.Plan;
import dev.versionx.runtime.everywhere.RuntimeMentionEditor;
import dev.versionx.runtime.everywhere.RuntimeMentionScanner;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code use --everywhere}. */
class EverywhereTest extends RuntimeCase {
    private static final String WORKFLOW = ".github/workflows/ci.yml";

    @BeforeEach
    void serveNode() {
        mirror.node("20.11.1", "Iron").node("22.3.0", "");
    }

    private Plan move(String tool, PlanOptions options) {
        return runtimes().use(UseRequest.of(tool).andEverywhere(), options);
    }

    @Test
    void onePlanMovesEveryKindOfFileAndAnUndoBringsBackEveryByte() {
        Map<String, String> texts = Map.of(
                ".nvmrc",
                "%s\n",
                "apps/web/.tool-versions",
                "nodejs %s # web\r\n",
                "package.json",
                "{\n\t\"engines\": {\"node\": \">=%s\", \"npm\": \">=20\"}}",
                "docker/api.Dockerfile",
                "# FROM node:20\r\nFROM --platform=$BUILDPLATFORM node:%s-alpine3.20 AS build\r\nFROM acme/node:20\r\n",
                WORKFLOW,
                "jobs:\n  a:\n    container: node:%1$s\n    steps:\n      - run: 'echo node-version: 20'\n      - with: {node-version: '%1$s'} # 🙂\n");
        texts.forEach((path, text) -> box.write(path, text.formatted("20")));
        box.write(".gitignore", "out/\n")
                .write("out/Dockerfile", "FROM node:20\n")
                .write("node_modules/x/.nvmrc", "20\n");
        Map<String, String> before = box.files();

        Plan plan = move("node@22", PlanOptions.planOnly());
        assertThat(box.files()).isEqualTo(before);
        core().apply(plan);

        texts.forEach((path, text) -> assertThat(box.read(path)).isEqualTo(text.formatted("22")));
        assertThat(box.read("out/Dockerfile") + box.read("node_modules/x/.nvmrc"))
                .doesNotContain("22");
        assertThat(box.read("versionx.lock")).contains("apps/web/.tool-versions");
        assertThat(move("node@22", PlanOptions.planOnly()).steps()).isEmpty();
        core().undo(null, PlanOptions.apply());
        assertThat(box.files()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            package.json ; {"engines":{"node":"%s"}}                            ; ^20.11.0      ; ^22.0.0
            package.json ; {"engines":{"node":"%s"}}                            ; ~20.11.0      ; ~22.3.0
            package.json ; {"engines":{"node":"%s"}}                            ; 20.x          ; 22.x
            package.json ; {"engines":{"node":"%s"}}                            ; >=20.1 <21.0  ; >=22.0 <23.0
            package.json ; {"engines":{"node":"%s"}}                            ; >=22.2.0      ; >=22.2.0
            package.json ; {"volta":{"node":"%s"}}                              ; 20.11.1       ; 22.3.0
            package-lock.json ; {"packages":{"":{"engines":{"node":"%s"}},"node_modules/a":{"engines":{"node":">=20"}}}} ; >=20 ; >=22
            Dockerfile   ; from docker.io/library/node:%s-slim                  ; 20.11.1       ; 22.3.0
            Dockerfile   ; ARG V="%s"|FROM node:${V}-slim|FROM node:$V          ; 20.11         ; 22.3
            Dockerfile   ; ARG BASE=node:%s-slim|FROM ${BASE}                   ; 20            ; 22
            Dockerfile   ; FROM scratch|COPY --from=node:%s /a /a               ; 20            ; 22
            .gitlab-ci.yml ; a: {image: {name: "node:%s"}, script: !reference [b]} ; 20         ; 22
            action.yml   ; env: {N: %s}|steps:|- with:|    node-version: ${{ env.N }} ; v20.11.1 ; v22.3.0
            action.yml   ; strategy: {matrix: {n: [%s]}}|steps:|- with:|    node-version: ${{ matrix.n }} ; 20.x ; 22.x
            """)
    void aVersionKeepsItsOperatorAndItsPrecision(String path, String text, String from, String to) {
        box.write(path, text.replace('|', '\n').formatted(from));

        move("node@22", PlanOptions.apply());

        assertThat(box.read(path)).isEqualTo(text.replace('|', '\n').formatted(to));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            python ; 3.13       ; 3.13.1            ; Dockerfile          ; FROM python:%s-slim                    ; 3.9       ; 3.13
            java   ; temurin-21 ; temurin-21.0.5+11 ; Dockerfile          ; FROM eclipse-temurin:%s-jre            ; 17.0.9_9  ; 21
            deno   ; 2.1        ; 2.1.4             ; Containerfile       ; FROM denoland/deno:alpine-%s           ; 1.46.3    ; 2.1.4
            go     ; 1.23       ; 1.23.4            ; compose.yaml        ; image: golang:%s                       ; 1.21      ; 1.23
            go     ; 1.23       ; 1.23.4            ; go.mod              ; go 1.21|toolchain go%s                 ; 1.21.5    ; 1.23.4
            rust   ; 1.83       ; 1.83.0            ; rust-toolchain.toml ; [toolchain]|channel = "%s" # pinned|   ; 1.75      ; 1.83
            rust   ; 1.83       ; 1.83.0            ; action.yml          ; uses: dtolnay/rust-toolchain@%s        ; 1.75.0    ; 1.83.0
            pnpm   ; 10         ; 10.2.0            ; package.json        ; {"packageManager": "pnpm@%s"}          ; 9.1.0+sha1.ab ; 10.2.0
            pnpm   ; 10         ; 10.2.0            ; action.yml          ; uses: pnpm/action-setup@v4|with: {version: %s} ; 9 ; 10
            """)
    void otherToolsMoveInTheirOwnPlaces(
            String tool, String requested, String version, String path, String text, String from, String to) {
        box.write(path, text.replace('|', '\n').formatted(from));
        Map<String, Optional<TextFile>> files = new HashMap<>();
        PlannedEdits edits = new PlannedEdits(files);

        new RuntimeMentionScanner(box.root()).move(tool, requested, version, files, edits, new ArrayList<>());

        assertThat(edits.planned().get(path).text())
                .isEqualTo(text.replace('|', '\n').formatted(to));
    }

    @Test
    void aVersionThatYamlWouldReadAsAnotherNumberIsQuoted() {
        mirror.node("22.10.0", "");
        box.write(WORKFLOW, "node-version: 20.9\n");

        move("node@22.10", PlanOptions.apply());

        assertThat(box.read(WORKFLOW)).isEqualTo("node-version: \"22.10\"\n");
    }

    @Test
    void whatHasNoOneVersionStaysAndIsNamedWithItsLine() {
        box.write("Dockerfile", "FROM node:20@sha256:abc\nFROM node:lts\n")
                .write("package.json", "{\"engines\": {\"node\": \"^18 || ^20\"}}")
                .write("lib/.tool-versions", "node 20 18\n")
                .write(WORKFLOW, "matrix:\n  node-version: [18, 20]\n");

        Plan plan = move("node@22", PlanOptions.planOnly());

        assertThat(plan.steps(MoveRuntime.class)).isEmpty();
        assertThat(String.join("\n", plan.notes()))
                .contains(
                        "Dockerfile:1 keeps \"20\": a digest",
                        "Dockerfile:2 keeps \"lts\"",
                        "package.json:1",
                        "lib/.tool-versions",
                        "ci.yml:2 keeps \"18, 20\"");
    }

    @Test
    void aBrokenWorkflowAndARequestThatIsNoVersionAreErrors() {
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> move("node@system", PlanOptions.planOnly()), "one version");
        box.write(WORKFLOW, "a: b\nnode-version: [20\n");
        assertFails(ErrorCode.CONFIG_INVALID, () -> move("node@22", PlanOptions.planOnly()), "ci.yml:3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"22\nRUN true", "22 AS other", "latest"})
    void aStepCanWriteNothingButAVersion(String to) {
        PlannedEdits edits =
                new PlannedEdits(Map.of("Dockerfile", Optional.of(TextFile.of("Dockerfile", "FROM node:20\n"))));

        assertFails(
                ErrorCode.PLAN_INVALID,
                () -> edits.add(
                        MoveRuntime.of("Dockerfile", "node", List.of(new MoveRuntime.Site(1, "20", to))),
                        new RuntimeMentionEditor()),
                "is no version");
    }
}
