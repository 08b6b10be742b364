package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Has go bring each module's indirect requirements and checksums in line, in a scratch copy. */
final class GoResolver {
    /** Only a package that go cannot find counts: others lack files that were not copied, such as embedded ones. */
    private static final String MISSING_PACKAGES = "{{if and .Error (not .Dir)}}{{.Error}}{{end}}";

    private final GoModuleLayout layout;
    private final GoScratchModules copy;
    private final Resolution.Request request;
    private final IndirectRequirements indirects;
    private final AddedRequirements additions;
    private final boolean updating;
    private final Map<String, String> remarks = new TreeMap<>();
    private final Memo<String, GoScratchModules.Run> baselines = new Memo<>();

    GoResolver(Context context, GoModuleLayout layout, ScratchCopy scratch, Resolution.Request request) {
        this.layout = layout;
        this.request = request;
        this.copy = new GoScratchModules(context, layout, scratch);
        this.indirects = new IndirectRequirements(context, layout, copy, request);
        this.additions = new AddedRequirements(copy, request);
        this.updating =
                !copy.planned().equals(copy.original()) || !request.moves().isEmpty() || indirects.areUnlocked();
    }

    /** An unlocked module that spoils the result is left where it was, and the rest are tried again. */
    Resolution resolve() {
        Map<String, String> moved = copy.planned();
        for (Resolution.Move move : request.moves()) {
            moved = GoScratchModules.with(
                    moved, memberOf(move), new ModulePath(move.dependency().packageName()), move.to());
        }
        indirects.choose(moved);
        while (true) {
            Map<String, String> asked = indirects.raisedIn(moved);
            List<ResolutionConflict> conflicts;
            try {
                Map<String, String> state = settleAll(asked);
                Map<String, String> older = indirects.steppedBack(asked, state);
                state = older.equals(state) ? state : settleAll(older);
                conflicts = Stream.concat(undoneDowngrades(state), indirects.tooYoung(asked, state).stream())
                        .toList();
                if (conflicts.isEmpty()) {
                    return new Resolution(lockfiles(state), notes(asked, state));
                }
            } catch (GoFailure refusal) {
                if (request.goal() == Resolution.Goal.SYNC || !refusal.isAboutVersions()) {
                    throw refusal.failure();
                }
                GoModFile module = refusal.module(layout);
                conflicts = List.of(refusal.conflict(
                        GoScratchModules.parse(asked, module), copy.graph(asked, module), indirects::requirersOf));
            }
            if (!indirects.giveUp(conflicts)) {
                return Resolution.refused(conflicts);
            }
        }
    }

    private GoModFile memberOf(Resolution.Move move) {
        return Objects.requireNonNull(
                layout.reachable().get(FileSnapshot.parent(move.dependency().member())));
    }

    /** Go quietly raises a requirement that is below another module's minimum. */
    private Stream<ResolutionConflict> undoneDowngrades(Map<String, String> state) {
        return request.moves().stream()
                .filter(move -> additions.includes(move)
                        || move.dependency()
                                .current()
                                .filter(used -> used.isAfter(move.to()))
                                .isPresent())
                .flatMap(move -> Stream.ofNullable(GoScratchModules.parse(state, memberOf(move))
                                .required()
                                .get(new ModulePath(move.dependency().packageName())))
                        .filter(result -> result.version().isAfter(move.to()))
                        .map(result -> copy.graph(state, memberOf(move)).whyAtLeast(result)));
    }

    private Map<String, String> settleAll(Map<String, String> asked) {
        remarks.clear();
        Map<String, String> state = settleModules(asked);
        return layout.work().map(work -> loadTogether(state, work)).orElse(state);
    }

    private Map<String, String> lockfiles(Map<String, String> state) {
        List<String> own = new ArrayList<>();
        for (GoModFile member : layout.members()) {
            own.add(member.path());
            if ((!updating && request.goal() == Resolution.Goal.SYNC)
                    || !additions.to(member).isEmpty()
                    || layout.files().exists(member.sums())) {
                own.add(member.sums());
            }
        }
        // Go makes go.work.sum by itself when it builds, and many repositories ignore it.
        layout.work().map(GoModFile::sums).filter(layout.files()::exists).ifPresent(own::add);
        Map<String, String> lockfiles = new TreeMap<>(state);
        lockfiles
                .entrySet()
                .removeIf(file -> !own.contains(file.getKey())
                        || file.getValue().equals(copy.planned().get(file.getKey())));
        return lockfiles;
    }

    /**
     * A module's requirements follow from those of the directories that it replaces modules with, so those are settled
     * too, members or not. They may replace each other, so it takes rounds. Versions only rise, so the rounds end.
     */
    private Map<String, String> settleModules(Map<String, String> asked) {
        List<GoModFile> modules = layout.reachable().values().stream()
                .filter(module -> FileSnapshot.isInside(module.path())
                        && !module.values("module").isEmpty())
                .filter(module -> layout.members().contains(module) ? worksAlone(module) : isNeeded(module))
                .toList();
        Map<String, List<String>> settledFor = new HashMap<>();
        if (updating) {
            modules.stream()
                    .filter(module -> additions.to(module).isEmpty())
                    .forEach(module -> settledFor.put(module.path(), inputs(copy.original(), module)));
        }
        Map<String, String> state = asked;
        for (int round = 0; round <= 2 * modules.size() + 1; round++) {
            Map<String, String> start = state;
            for (GoModFile module : modules) {
                if (!inputs(state, module).equals(settledFor.get(module.path()))) {
                    state = settle(state, module);
                    settledFor.put(module.path(), inputs(state, module));
                }
            }
            if (state.equals(start)) {
                return state;
            }
        }
        throw new VersionxException(
                ErrorCode.TOOL_FAILED,
                "go keeps changing the modules that " + layout.top().path() + " replaces, and nothing was changed",
                "Run go mod tidy in each of them.");
    }

    private boolean isNeeded(GoModFile other) {
        return layout.members().stream()
                .filter(this::worksAlone)
                .anyMatch(member -> member.required().containsKey(other.name())
                        && GoModuleLayout.replacements(member).contains(other.directory()));
    }

    private static List<String> inputs(Map<String, String> state, GoModFile module) {
        return Stream.concat(Stream.of(module.directory()), GoModuleLayout.replacements(module).stream())
                .map(directory -> state.getOrDefault(FileSnapshot.join(directory, GoModFile.MODULE), ""))
                .toList();
    }

    /** {@code go get} only adds what is missing. {@code go mod tidy} also takes away, which is right for what a move left behind. */
    private Map<String, String> settle(Map<String, String> state, GoModFile module) {
        if (!additions.to(module).isEmpty()) {
            return additions.fetch(state, module, complete(state, module));
        }
        Optional<Map<String, String>> completed = updating ? Optional.empty() : Optional.of(complete(state, module));
        if (completed.equals(Optional.of(state))) {
            return state;
        }
        GoScratchModules.Run tidy = tidy(state, module);
        if (tidy.result().succeeded() && !dropsUnused(tidy.state(), module)) {
            return tidy.state();
        } else if (!tidy.result().succeeded()
                && updating
                && baseline(module).result().succeeded()) {
            return copy.require("go mod tidy", module, tidy);
        }
        remarks.put(
                module.path(),
                "In " + module.path() + ", go mod tidy "
                        + (tidy.result().succeeded() ? "would drop requirements that were unused before" : "fails")
                        + ", so go only added what was missing.");
        return completed.orElseGet(() -> complete(state, module));
    }

    /** Go sees that two modules have the same package only once both are listed, so a nested one takes a second run. */
    private GoScratchModules.Run tidy(Map<String, String> state, GoModFile module) {
        GoScratchModules.Run first = copy.alone(state, module, go -> go.with("mod", "tidy"));
        Set<ModulePath> before =
                GoScratchModules.parse(state, module).required().keySet();
        Set<ModulePath> after =
                GoScratchModules.parse(first.state(), module).required().keySet();
        boolean nests = after.stream()
                .filter(added -> !before.contains(added))
                .anyMatch(added -> after.stream()
                        .anyMatch(other ->
                                !other.equals(added) && (other.covers(added.text()) || added.covers(other.text()))));
        return first.result().succeeded() && nests
                ? copy.alone(first.state(), module, go -> go.with("mod", "tidy"))
                : first;
    }

    private Map<String, String> complete(Map<String, String> state, GoModFile module) {
        boolean tools = !module.values("tool").isEmpty();
        return copy.require(
                "go get",
                module,
                copy.alone(state, module, go -> go.with("get", "-t", "./...").withIf(tools, "tool")));
    }

    /**
     * Whether tidying loses a requirement that it would have lost without the plan's edits too. Where the plan removes
     * one, the indirect requirements that go with it do not count.
     */
    private boolean dropsUnused(Map<String, String> tidied, GoModFile module) {
        Set<ModulePath> dropped = new HashSet<>(module.required().keySet());
        Map<ModulePath, RequireDirective> planned =
                GoScratchModules.parse(copy.planned(), module).required();
        if (!planned.keySet().containsAll(dropped)) {
            dropped.removeIf(path -> Optional.ofNullable(planned.get(path))
                    .map(RequireDirective::isIndirect)
                    .orElse(true));
        }
        dropped.removeAll(GoScratchModules.parse(tidied, module).required().keySet());
        if (dropped.isEmpty() || !updating) {
            return !dropped.isEmpty();
        }
        return !GoScratchModules.parse(baseline(module).state(), module)
                .required()
                .keySet()
                .containsAll(dropped);
    }

    /** What tidying makes of the module without the plan's edits. */
    private GoScratchModules.Run baseline(GoModFile module) {
        return baselines.get(module.path(), () -> tidy(copy.original(), module));
    }

    /** Whether it can do without the go.work: each directory that it takes from there is replaced or published too. */
    private boolean worksAlone(GoModFile module) {
        List<ModulePath> lent = Stream.concat(
                        layout.used().stream().map(GoModFile::name),
                        Stream.concat(layout.work().stream(), layout.used().stream())
                                .flatMap(file -> file.replaces().stream())
                                .map(ReplaceDirective::path))
                .toList();
        if (lent.isEmpty()) {
            return true;
        }
        Map<ModulePath, RequireDirective> required = module.required();
        List<ModulePath> known =
                Stream.concat(lent.stream(), required.keySet().stream()).toList();
        String sums = "\n" + copy.original().get(module.sums());
        return Stream.concat(
                        required.keySet().stream(),
                        copy.imports(module).stream().flatMap(name -> GoModuleLayout.provider(known, name).stream()))
                .filter(path -> lent.contains(path) && !path.equals(module.name()))
                .allMatch(path -> Optional.ofNullable(required.get(path))
                        .filter(require ->
                                module.replacement(path, require.version()).isPresent()
                                        || sums.contains("\n" + path + " " + require.text() + "/go.mod "))
                        .isPresent());
    }

    private Map<String, String> loadTogether(Map<String, String> state, GoModFile work) {
        List<String> arguments = new ArrayList<>();
        Path top = layout.files().root().resolve(work.directory());
        layout.members()
                .forEach(member -> arguments.add("./"
                        + top.relativize(layout.files().root().resolve(member.directory()))
                                .resolve("...")));
        if (layout.members().isEmpty()) {
            return state;
        }
        GoScratchModules.Run run = copy.together(
                state,
                work,
                go -> go.with("list", "-e", "-deps", "-test", "-f", MISSING_PACKAGES)
                        .operands(arguments));
        Command.Result said = run.result();
        return copy.require(
                "go list",
                work,
                said.stdout().isBlank()
                        ? run
                        : new GoScratchModules.Run(new Command.Result(1, said.stdout(), said.stderr()), state));
    }

    private List<String> notes(Map<String, String> start, Map<String, String> state) {
        List<String> notes = new ArrayList<>(indirects.notes());
        for (GoModFile member : layout.members()) {
            GoModFile asked = GoScratchModules.parse(start, member);
            GoModFile result = GoScratchModules.parse(state, member);
            Stream.ofNullable(remarks.get(member.path())).forEach(notes::add);
            notes.addAll(outbid(asked, result));
            if (!asked.language().equals(result.language())) {
                notes.add("go raises the go directive of " + member.path() + " to "
                        + result.language().orElseThrow().text() + ", which an indirect requirement needs.");
            }
            if (!worksAlone(member) && !asked.file().text().equals(member.file().text())) {
                notes.add(member.path()
                        + " needs its go.work, where go records no indirect requirements. The modules that"
                        + " the new versions bring are not listed there, and the minimum age does not hold for them.");
            }
        }
        if (updating && !state.equals(copy.original())) {
            VendorDirectory.in(layout)
                    .forEach(vendor -> notes.add("No plan holds vendored code. Afterwards, run versionx sync to make "
                            + vendor.directory() + " again."));
        }
        return notes;
    }

    /** No ignore or limit can keep a module below what another one requires. */
    private static List<String> outbid(GoModFile asked, GoModFile result) {
        Map<ModulePath, RequireDirective> before = asked.required();
        return result.requires().stream()
                .filter(require -> Optional.ofNullable(before.get(require.path()))
                        .filter(old -> !old.isIndirect() && require.version().isAfter(old.version()))
                        .isPresent())
                .map(require -> "go raises " + require.path() + " to " + require.version() + " in " + result.path()
                        + ", since another module requires that.")
                .toList();
    }
}
