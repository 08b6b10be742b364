package dev.versionx.git;

import dev.versionx.host.Command;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The commits that may be unreleased, newest first. The log is read once, and filtered for each package in memory. */
public final class CommitHistory {
    private final List<CommitChanges> revisions;
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<String, BitSet> ancestors = new HashMap<>();

    public CommitHistory(List<CommitChanges> revisions) {
        this.revisions = revisions;
        revisions.forEach(revision -> places.put(revision.id(), places.size()));
    }

    /** What HEAD has and not all of these commits do. With none, that is everything. */
    public static CommitHistory read(GitRepository repo, Set<String> known) {
        Optional<String> common = known.size() < 2
                ? known.stream().findFirst()
                : Optional.of(repo.command("merge-base", "--octopus")
                                .operands(known)
                                .run())
                        .filter(Command.Result::succeeded)
                        .map(result -> result.stdout().strip());
        return parse(
                GitRepository.output(repo.command(
                                "log",
                                "-z",
                                "--raw",
                                "--root",
                                "--no-abbrev",
                                "--no-renames",
                                "--no-relative",
                                "--no-color",
                                "--no-show-signature",
                                "--diff-merges=first-parent",
                                "--topo-order",
                                "--encoding=UTF-8",
                                "--format=%H %P%x00%B")
                        .operands(common.map(commit -> commit + "..HEAD").orElse("HEAD"))
                        .with("--")),
                repo.prefix());
    }

    /** Neither a message nor a path can hold NUL, so nothing in them can pass for another field. */
    private static CommitHistory parse(String log, String prefix) {
        List<CommitChanges> revisions = new ArrayList<>();
        String[] fields = log.split("\0", -1);
        for (int at = 0; at + 1 < fields.length; ) {
            List<String> ids = List.of(fields[at].strip().split(" ", -1));
            String message = fields[at + 1];
            List<CommitChanges.Touch> touches = new ArrayList<>();
            at += 2;
            int first = at;
            for (; at + 1 < fields.length && fields[at].stripLeading().startsWith(":"); at += 2) {
                String[] raw = fields[at].strip().split(" ", -1);
                if (fields[at + 1].startsWith(prefix)) {
                    touches.add(new CommitChanges.Touch(
                            fields[at + 1].substring(prefix.length()), raw[4].charAt(0), raw[2], raw[3]));
                }
            }
            revisions.add(new CommitChanges(ids.get(0), ids.subList(1, ids.size()), message, touches, at == first));
        }
        return SubtreePaths.placed(new CommitHistory(revisions));
    }

    /** The text of each of these objects, in one process. */
    public static Map<String, String> contents(GitRepository repo, Collection<String> objects) {
        Map<String, String> contents = new HashMap<>();
        if (!objects.isEmpty()) {
            String mark = UUID.randomUUID().toString();
            String batch = GitRepository.output(
                    repo.command("cat-file")
                            .option("--batch=", mark + "%(objectname)")
                            .input(String.join("\n", objects) + "\n"),
                    "git cat-file failed");
            Arrays.stream(batch.split(mark, -1))
                    .skip(1)
                    .map(entry -> entry.split("\n", 2))
                    .forEach(entry -> contents.put(entry[0], entry[1]));
        }
        return contents;
    }

    public List<CommitChanges> revisions() {
        return revisions;
    }

    /** HEAD and its first parents: the commits as they arrived on this branch. */
    public List<CommitChanges> mainline() {
        List<CommitChanges> line = new ArrayList<>();
        for (CommitChanges revision : revisions) {
            if (line.isEmpty() || line.get(line.size() - 1).parents().indexOf(revision.id()) == 0) {
                line.add(revision);
            }
        }
        return line;
    }

    /** Whether {@code baseline} lacks the revision. No baseline lacks them all. */
    public boolean isAfter(CommitChanges revision, @Nullable String baseline) {
        return baseline == null
                || !ancestors
                        .computeIfAbsent(baseline, this::ancestorsOf)
                        .get(Objects.requireNonNull(places.get(revision.id())));
    }

    /** What a merge's second parent has, and its first lacks. */
    List<CommitChanges> mergedBy(CommitChanges merge) {
        BitSet merged = ancestorsOf(merge.parents().get(1));
        merged.andNot(ancestorsOf(merge.parents().get(0)));
        return merged.stream().mapToObj(revisions::get).toList();
    }

    /** Parents come after their children, so one pass finds them all. */
    private BitSet ancestorsOf(String commit) {
        BitSet found = new BitSet();
        Consumer<String> add = id -> Optional.ofNullable(places.get(id)).ifPresent(found::set);
        add.accept(commit);
        for (int at = found.nextSetBit(0); at >= 0; at = found.nextSetBit(at + 1)) {
            revisions.get(at).parents().forEach(add);
        }
        return found;
    }
}
