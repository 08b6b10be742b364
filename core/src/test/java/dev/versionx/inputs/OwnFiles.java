package dev.versionx.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.config.ConfigEdit;
import dev.versionx.config.ConfigFile;
import dev.versionx.env.EnvParsers;
import dev.versionx.files.FileSnapshot;
import dev.versionx.fleet.FleetParsers;
import dev.versionx.git.GitIgnores;
import dev.versionx.json.JsonDocument;
import dev.versionx.policy.PolicyParsers;
import dev.versionx.release.ReleaseParsers;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.release.changeset.ChangesetConfig;
import dev.versionx.release.changeset.PrereleaseModeFile;
import dev.versionx.release.steps.ExtraVersionFiles;
import dev.versionx.runtime.declared.DeclaredParsers;
import dev.versionx.runtime.everywhere.MentionParsers;
import dev.versionx.runtime.pin.Pin;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The files of runtimes, releases and policy, and our own. */
final class OwnFiles {
    static final List<FileKind> ALL = List.of(
            pins(".tool-versions", "node", "# NOTE\nnodejs 1.2.3 # why\npython 3.13 system\n"),
            pins(".nvmrc", "node", "# NOTE\n1.2.3\n"),
            pins(".python-version", "python", "1.2.3\n"),
            pins(
                    "mise.toml",
                    "node",
                    "# NOTE\n[tools]\nnode = '1.2.3'\ngo = 1.20\npython = [{ version = \"3\", x = 1 }]\n"),
            FileKind.of("rust-toolchain", "1.2.3\n", OwnFiles::pinned),
            FileKind.of("rust-toolchain.toml", "# NOTE\n[toolchain]\nchannel = \"1.2.3\"\n", OwnFiles::pinned),
            FileKind.of(
                            "versionx.toml",
                            "# NOTE\n[update]\nmin_age = \"3d\"\n\n[runtimes]\nnode = \"1.2.3\"\n\n[release]\nfixed = [[\"a\", \"b\"]]\n",
                            file -> List.of(new ConfigFile(file).config(), pinned(file)))
                    .edited(file -> ConfigEdit.apply(file, "runtimes.node", FileKind.NEW)),
            FileKind.of(
                    "versionx.lock",
                    "# NOTE\nformat = 1\n\n[[lockfile]]\npath = \"1.2.3/uv.lock\"\nmanager = \"uv\"\nblake3 = \"00\"\n",
                    OwnFiles::lock),
            FileKind.of("versionx.policy.toml", """
                    # NOTE
                    [[rule]]
                    id = "no-1.2.3"
                    kind = "max_bump"
                    level = "minor"
                    action = "deny"
                    """, PolicyParsers::policy),
            FileKind.inPlace(
                    PolicyParsers.WAIVER,
                    "# NOTE\nrule = \"r\"\nreason = \"1.2.3\"\nauthor = \"me\"\nexpires = 2030-01-01\n",
                    PolicyParsers::waivers),
            FileKind.of(
                    "versionx-fleet.toml",
                    "# NOTE\n[fleet]\nname = \"f\"\n\n[members]\n\"a-1.2.3\" = { git = \"../a\", ref = \"main\" }\n",
                    FleetParsers::members),
            FileKind.of("versionx-plugin.toml", """
                    # NOTE
                    base = "http://127.0.0.1/1.2.3"
                    [[versions]]
                    url = "{base}/index.json"
                    [platforms]
                    x86_64-linux-gnu = "linux"
                    [download]
                    url = "{base}/{version}.zip"
                    checksums = "{dir}/SUMS"
                    verify = ["tool"]
                    """, DeclaredParsers::plugin),
            FileKind.of(".env", "# NOTE\nexport A=1.2.3 # why\nB=\"${A:-x}\\t\"\nC='$A'\n", EnvParsers::dotenv),
            FileKind.of(".changeset/one.md", "---\n\"@a/b\": minor\nc: patch\n---\n\nNOTE 1.2.3\n", OwnFiles::changeset)
                    .named("changeset.md"),
            FileKind.inPlace(
                            ".changeset/config.json",
                            "{\n  \"$schema\": \"NOTE\",\n  \"ignore\": [\"1.2.3\"]\n}\n",
                            sandbox -> ChangesetConfig.read(new FileSnapshot(sandbox.root()))
                                    .ignore())
                    .named("changeset-config.json"),
            FileKind.inPlace(
                    ".changeset/pre.json",
                    "{\n  \"mode\": \"pre\",\n  \"tag\": \"rc\",\n  \"initialVersions\": {},\n  \"changesets\": [\"1.2.3\"]\n}\n",
                    sandbox -> PrereleaseModeFile.read(new FileSnapshot(sandbox.root()))
                            .map(mode -> mode.listing(List.of()))),
            FileKind.of(
                    "release-please-config.json",
                    "{\n  \"x\": \"NOTE\",\n  \"packages\": {\".\": {\"extra-files\": [\"1.2.3.txt\"]}}\n}\n",
                    file -> ExtraVersionFiles.ofReleasePlease(JsonDocument.parse(file), ".")),
            FileKind.of("CHANGELOG.md", "# app\n\n## [1.2.3] - 2026-01-01\n\n- NOTE\n", ReleaseParsers::changelog),
            FileKind.of(
                    "Dockerfile",
                    "# NOTE\nARG V=1.2.3\nFROM --platform=x node:${V}-alpine AS a\nCOPY --from=node:20 / /\n",
                    MentionParsers::node),
            FileKind.of(".github/workflows/ci.yml", """
                    # NOTE
                    jobs:
                      test:
                        container: node:20
                        steps:
                          - uses: actions/setup-node@v4
                            with: {node-version: 1.2.3}
                    """, MentionParsers::node),
            FileKind.inPlace(".gitignore", "1.2.3/\n# NOTE\n", sandbox -> {
                boolean ignored =
                        GitIgnores.of(sandbox.root()).ignores(sandbox.root().resolve(FileKind.OLD), true);
                return ignored ? FileKind.OLD : "";
            }));

    private OwnFiles() {}

    private static FileKind pins(String path, String tool, String sample) {
        return FileKind.of(path, sample, OwnFiles::pinned).edited(file -> repinned(file, tool));
    }

    private static List<String> pinned(TextFile file) {
        return PinFiles.read(Path.of(file.name()), file).stream()
                .map(Pin::toString)
                .toList();
    }

    /** Holds that the tool has the new version, and that the other tools keep theirs. */
    private static String repinned(TextFile file, String tool) {
        PlannedEdits edits = new PlannedEdits(Map.of(file.name(), Optional.of(file)));
        TextFile after = PinEditor.step(edits, file.name(), Map.of(tool, List.of(FileKind.NEW)))
                .flatMap(step -> new PinEditor().edit(step, edits))
                .orElse(file);
        assertThat(pinned(after)).contains(tool + "@" + FileKind.NEW);
        assertThat(pinned(after))
                .containsAll(pinned(file).stream()
                        .filter(pin -> !pin.startsWith(tool + "@"))
                        .toList());
        return after.text();
    }

    private static VersionxLock lock(TextFile file) {
        VersionxLock lock = VersionxLock.parse(file);
        assertThat(VersionxLock.parse(TextFile.of(file.name(), lock.text()))).isEqualTo(lock);
        return lock;
    }

    private static List<Object> changeset(TextFile file) {
        Changeset changeset = Changeset.parse(file);
        return List.of(
                changeset.lines().stream()
                        .map(line -> line.name() + " " + line.level())
                        .toList(),
                changeset.summary().substring(changeset.summary().lastIndexOf(' ') + 1));
    }
}
