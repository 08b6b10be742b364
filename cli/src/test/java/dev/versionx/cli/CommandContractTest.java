package dev.versionx.cli;

import dev.versionx.cli.syntax.CommandLineParser;
import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Contract;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class CommandContractTest {
    private final Contract contract = new Contract();

    @Test
    void everyReleasedCommandFlagAndExitStatusIsStillThere() throws IOException {
        describe("versionx", CommandLineParser.parser(verb -> true).getCommandSpec());
        for (ErrorCode code : ErrorCode.values()) {
            contract.offers("error " + code.id(), "exit " + code.exitStatus());
        }

        contract.assertKeeps("commands.txt");
    }

    private void describe(String name, CommandSpec command) {
        contract.subject(name);
        // The flags of every command are hidden in all but the top one.
        for (OptionSpec option :
                command.options().stream().filter(option -> !option.hidden()).toList()) {
            String value = option.arity().max() == 0 ? "" : option.type() == Integer.class ? " N" : " TEXT";
            for (String flag : option.names()) {
                describe(name, flag + value, option);
            }
        }
        command.positionalParameters()
                .forEach(operand -> describe(name, "operand " + (operand.index().min() + 1), operand));
        command.subcommands().forEach((word, below) -> describe(name + " " + word, below.getCommandSpec()));
    }

    private void describe(String command, String what, ArgSpec argument) {
        contract.offers(command, what);
        if (argument.isMultiValue()) {
            contract.offers(command, what + "...");
        }
        if (argument.required()) {
            contract.demands(command, what);
        }
    }
}
