"""Lists the tests and shallow rules whose examples all pass without them, and so show nothing."""

from rhparse.dsl.compiler import compile_grammar
from rhparse.dsl.examples import read_examples
from rhparse.dsl.reader import read_rules
from rhparse.pipeline.options import Options
from rhparse.pipeline.pipeline import Pipeline
from rhparse.project.folders import Project
from rhparse.support.errors import GrammarError
from rhparse.training.examples import check_example


def main() -> None:
    project = Project.open(None)
    whole = Pipeline(project, Options())
    levels, _ = project.read()
    nodes = [node for kind in ("test", "rule") for node in whole.grammar.declarations.all(kind)]
    idle = 0
    for node in nodes:
        try:
            grammar = compile_grammar([*levels, read_rules("", f"disable {node.name}")])
        except GrammarError:
            # It is the only rule that builds its category.
            continue
        without = Pipeline(project, Options(), grammar, whole)
        examples = read_examples(node)
        if not any(any(check_example(example, without)) for example in examples):
            idle += 1
            print(
                f"{node.place}: {node.name}: {'its examples pass without it' if examples else 'no example'}"
            )
    print(f"{idle} of {len(nodes)}")


if __name__ == "__main__":
    main()
