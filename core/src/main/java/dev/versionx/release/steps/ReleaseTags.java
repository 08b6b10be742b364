package dev.versionx.release.steps;

import dev.versionx.git.GitRepository;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the tags that have the names in a plan, and tells those that its run made from those that someone else did. */
final class ReleaseTags {
    private static final int FIELDS = 4;

    record Found(ReleaseTask.Tag step, String object, String commit, boolean own) {
        String name() {
            return step.name();
        }

        String ref() {
            return "refs/tags/" + step.name();
        }
    }

    private ReleaseTags() {}

    /** One is the run's own if it is annotated with the plan's message, on the commit that the journal names for it. */
    static List<Found> find(GitRepository repo, List<ReleaseTask.Tag> steps, JournalNotes notes) {
        List<Found> found = new ArrayList<>();
        if (steps.isEmpty()) {
            return found;
        }
        Map<String, ReleaseTask.Tag> byName = steps.stream()
                .collect(Collectors.toMap(ReleaseTask.Tag::name, Function.identity(), (first, second) -> first));
        String[] fields = GitRepository.output(repo.command(
                                "for-each-ref",
                                "--format=%(refname:strip=2)%00%(objectname)%00%(*objectname)%00%(contents)%00")
                        .operands(byName.keySet().stream()
                                .map(name -> "refs/tags/" + name)
                                .toList()))
                .split("\0\n?", -1);
        for (int at = 0; at + FIELDS <= fields.length; at += FIELDS) {
            ReleaseTask.Tag step = byName.get(fields[at]);
            String object = fields[at + 1];
            String peeled = fields[at + 2];
            if (step != null) {
                found.add(new Found(
                        step,
                        object,
                        peeled.isEmpty() ? object : peeled,
                        notes.get(TagHandler.key(step)).equals(Optional.of(peeled))
                                && isMessage(fields[at + 3], step.message().strip())));
            }
        }
        return found;
    }

    /** A signature may follow it. */
    private static boolean isMessage(String contents, String message) {
        String text = contents.strip();
        return text.equals(message)
                || (text.startsWith(message)
                        && text.substring(message.length()).strip().startsWith("-----BEGIN "));
    }
}
