package dev.versionx.cli;

import java.util.List;

/** The commands for releases and changesets. */
final class ReleaseVerbs {
    private static final List<CommandParameter> RELEASING = List.of(
            CommandParameter.operand(
                    CommandParameter.Form.OPERANDS,
                    "NAME",
                    "names",
                    "Only these packages, and those that their release reaches."),
            CommandParameter.texts(
                    "--bump", "NAME=LEVEL", "major, minor, patch or a version, whatever commits and changesets say."),
            CommandParameter.text("--pre", "LABEL", "Make prereleases, such as rc. Without it, prereleases graduate."),
            CommandParameter.texts("--notes", "[NAME=]TEXT", "Prose for the changelog."),
            CommandParameter.flag("--no-commit", "Only change files."),
            CommandParameter.flag("--no-tag", "For a release pull request. A plan after its merge makes the tags."),
            CommandParameter.flag("--push", "Push the branch and the tags, atomically."),
            CommandParameter.flag("--publish", "Publish what the registries lack."));

    private ReleaseVerbs() {}

    static List<Verb> all() {
        return List.of(
                new Verb("release", Verb.Action.GROUP, null, "Plan a release.", List.of()),
                Verbs.changing(
                                "release plan",
                                Verb.Action.CHANGE,
                                "release_plan",
                                "Print the plan of a release, for versionx apply.",
                                RELEASING)
                        .implying(Verbs.PLAN_ONLY, true),
                new Verb("changeset", Verb.Action.GROUP, null, "Ask the next release for a bump.", List.of()),
                Verbs.changing(
                        "changeset add",
                        Verb.Action.CHANGE,
                        "changeset_plan",
                        "Write a file in .changeset.",
                        List.of(
                                CommandParameter.texts("--bump", "NAME=LEVEL", "major, minor, patch or none."),
                                CommandParameter.text("--summary", "TEXT", "What the changelog will say."),
                                CommandParameter.flag("--empty", "Name no package."))));
    }
}
