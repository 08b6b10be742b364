package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.operand;
import static dev.versionx.cli.CommandParameter.text;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;

/** The commands that add and remove dependencies. */
final class DependencyVerbs {
    private static final CommandParameter MEMBER =
            text("--member", "DIR", "The package's directory or manifest. Default: the one that you are in.");
    private static final CommandParameter ECOSYSTEM =
            text("--ecosystem", "ID", "Which manifest, where a directory has several.");

    private DependencyVerbs() {}

    static List<Verb> all() {
        return List.of(
                Verbs.changing(
                        "add",
                        Action.CHANGE,
                        "dependency_plan",
                        "Add dependencies to a manifest and its lockfile.",
                        List.of(
                                operand(
                                        Form.OPERANDS,
                                        "NAME[@VERSION]",
                                        "add",
                                        "By default, the newest version that suits the project."),
                                flag("--dev", "For development only."),
                                MEMBER,
                                ECOSYSTEM)),
                Verbs.changing(
                        "remove",
                        Action.CHANGE,
                        "dependency_plan",
                        "Remove dependencies from a manifest and its lockfile.",
                        List.of(operand(Form.OPERANDS, "NAME", "remove", "A direct dependency."), MEMBER, ECOSYSTEM)));
    }
}
