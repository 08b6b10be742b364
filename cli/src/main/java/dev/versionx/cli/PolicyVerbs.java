package dev.versionx.cli;

import static dev.versionx.cli.CommandParameter.flag;
import static dev.versionx.cli.CommandParameter.operand;
import static dev.versionx.cli.CommandParameter.text;

import dev.versionx.cli.CommandParameter.Form;
import dev.versionx.cli.Verb.Action;
import java.util.List;

/** The commands of policy, waivers, approval and signatures. */
final class PolicyVerbs {
    private PolicyVerbs() {}

    static List<Verb> all() {
        CommandParameter judged = operand(
                Form.OPTIONAL_OPERAND, "FILE|-|ID", Verbs.SOURCE, "A plan. Default: the workspace as it stands.");
        return List.of(
                Verbs.verb(
                        "plan approve",
                        Action.APPROVE,
                        "plan_approve",
                        "Read a plan, and agree to it. --yes skips the question.",
                        Verbs.PLAN),
                Verbs.verb(
                        "plan sign",
                        Action.PRINT_PLAN,
                        "plan_sign",
                        "Sign a plan, store it, and print it as JSON.",
                        Verbs.PLAN,
                        text(
                                "--key",
                                "FILE",
                                "An OpenSSH Ed25519 key, or the .pub of one in ssh-agent. Default: ~/.ssh/id_ed25519.")),
                Verbs.verb("policy", Action.GROUP, null, "Check and explain the policy."),
                Verbs.verb(
                        "policy check",
                        Action.CHECK,
                        "policy_check",
                        "Judge a plan or the workspace. Exits with 3 unless it is allowed.",
                        judged,
                        flag("--explain", "Also list the rules and waivers."),
                        text("--format", "sarif", "Print a SARIF log.")),
                Verbs.verb(
                                "policy explain",
                                Action.SHOW,
                                "policy_check",
                                "Say what each rule means, and why the verdict is what it is.",
                                judged)
                        .implying("explain", true),
                Verbs.verb("waiver", Action.GROUP, null, "Add and list waivers."),
                Verbs.changing(
                        "waiver add",
                        Action.CHANGE,
                        "waiver_plan",
                        "Lift one rule for a time.",
                        List.of(
                                operand(Form.OPERAND, "RULE", "rule", "The rule's id."),
                                text("--reason", "TEXT", "Why. Required."),
                                text("--expires", "TIME|DATE", "Such as 30d or 2027-01-31. Required."),
                                new CommandParameter(
                                        Form.TEXTS,
                                        "--package",
                                        "NAME",
                                        "packages",
                                        "Only for this package. May be repeated."),
                                new CommandParameter(
                                        Form.TEXTS,
                                        "--member",
                                        "NAME",
                                        "members",
                                        "Only for this member. May be repeated."),
                                text("--author", "NAME", "Default: git's user."))),
                Verbs.verb(
                        "waiver list",
                        Action.SHOW,
                        "waiver_list",
                        "List the waivers, and warn of those near their end."));
    }
}
