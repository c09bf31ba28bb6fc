"""Trains one of the networks of src/midi/beat on the lessons that lessons.mjs wrote, and writes its weights.

usage: train.py beat|bars|hands FOLDER OUTPUT.json [BATCHES]      It needs PyTorch, and one processor.
"""
import json
import string
import sys
from pathlib import Path

import numpy
import torch
from torch import nn

# The width of the first layer, the cells of each direction in each recurrent layer, and the batches to train for.
SHAPES = {"beat": (48, 48, 2, 16000), "bars": (48, 44, 2, 14000), "hands": (32, 24, 2, 10000)}
LESSONS_A_BATCH = 32
# What each question counts for; those not named count 1.
EMPHASIS = {"step": 1.5, "downbeat": 2, "count": 0.5, "period": 0.4, "bar": 0.4}
# The share of the cues that each lesson withholds, so that the network leans on no single one.
WITHHELD = 0.1
RATE = 0.01
DECAY = 0.06
DROPOUT = 0.1
DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
LARGEST = 31
ABOUT = "Written by scripts/beat/train.py. Learnt from the freely licensed scores that docs/beat-credits.md lists."


class Network(nn.Module):
    def __init__(self, cues, width, cells, depth, answers):
        super().__init__()
        self.first = nn.Linear(cues, width)
        self.memory = nn.LSTM(width, cells, depth, bidirectional=True, batch_first=True, dropout=DROPOUT)
        self.last = nn.Linear(2 * cells, answers)
        for name, bias in self.memory.named_parameters():
            if name.startswith("bias_ih"):
                bias.data[cells:2 * cells] = 1.5  # Begin by remembering.

    def forward(self, cues):
        if self.training:
            cues = cues * (torch.rand(len(cues), 1, cues.shape[2]) > WITHHELD)
        return self.last(self.memory(torch.relu(self.first(cues)))[0])


def lessons(path, course):
    return torch.from_numpy(numpy.fromfile(path, numpy.int8).reshape(-1, course["rows"], course["width"]))


def marks(network, batch, course):
    """For each question: the loss, and the share of right answers."""
    questions = course["questions"]
    guesses = network(batch[..., :-len(questions)].float() / course["scale"]).flatten(0, 1)
    answers = batch[..., -len(questions):].long().flatten(0, 1)
    for name, guess, answer in zip(questions, guesses.split(list(questions.values()), 1), answers.T):
        right = None if network.training else (guess.argmax(1) == answer)[answer >= 0].float().mean()
        yield name, nn.functional.cross_entropy(guess, answer, ignore_index=-1), right


def examine(network, batch, course):
    network.eval()
    with torch.no_grad():
        line = "  ".join(f"{name} {loss:.3f} {right:.3f}" for name, loss, right in marks(network, batch, course))
    network.train()
    return line


def stored(weights, bias):
    """A matrix with its bias: for each row a scale, and a digit of base 64 for each weight."""
    scales = weights.abs().amax(1) / LARGEST
    digits = (weights / scales[:, None]).round().long() + LARGEST
    return {"scales": " ".join(f"{scale:.3g}" for scale in scales), "biases": " ".join(f"{one:.2f}" for one in bias),
            "digits": "".join(DIGITS[digit] for digit in digits.flatten().tolist())}


def source(network):
    state = network.state_dict()

    def gates(layer):
        weights, bias = ([state[f"memory.{kind}_{side}_l{layer}"] for side in ("ih", "hh")] for kind in ("weight", "bias"))
        return stored(torch.cat(weights, 1), sum(bias))
    layers = [{"forwards": gates(layer), "backwards": gates(f"{layer}_reverse")} for layer in range(network.memory.num_layers)]
    whole = {"about": ABOUT, "first": stored(state["first.weight"], state["first.bias"]), "layers": layers,
             "last": stored(state["last.weight"], state["last.bias"])}
    return json.dumps(whole, indent=2) + "\n"


class Muon(torch.optim.Optimizer):
    """Steps along the nearest orthogonal matrix to the momentum. PyTorch's own uses bfloat16, which is slow on a processor."""

    def __init__(self, matrices):
        super().__init__(matrices, {"lr": RATE})

    @torch.no_grad()
    def step(self):
        [group] = self.param_groups
        for weights in group["params"]:
            momentum = self.state[weights].setdefault("momentum", torch.zeros_like(weights)).lerp_(weights.grad, 0.07)
            way = weights.grad.lerp(momentum, 0.93)
            way /= way.norm() + 1e-7
            for _ in range(5):
                square = way.T @ way
                way = 3.4445 * way + way @ (2.0315 * square @ square - 4.775 * square)
            weights.mul_(1 - group["lr"] * DECAY).sub_(way, alpha=0.2 * group["lr"] * max(weights.shape) ** 0.5)


def optimisers_for(network):
    inner = [weights for name, weights in network.named_parameters() if weights.dim() == 2 and "last" not in name]
    rest = [weights for weights in network.parameters() if not any(weights is other for other in inner)]
    return [Muon(inner), torch.optim.AdamW(rest, lr=RATE, betas=(0.9, 0.98), weight_decay=DECAY)]


def main(name, folder, output, batches=None):
    torch.manual_seed(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    folder = Path(folder)
    course = json.loads((folder / f"{name}.json").read_text())
    learnt, held_out = (lessons(folder / f"{name}{part}.bin", course) for part in ("", "-held-out"))
    *shape, usual = SHAPES[name]
    batches = int(batches or usual)
    network = Network(course["width"] - len(course["questions"]), *shape, sum(course["questions"].values()))
    optimisers = optimisers_for(network)
    schedules = [torch.optim.lr_scheduler.LambdaLR(one, lambda done: min(done / 100, 1 - done / batches))
                 for one in optimisers]
    for done in range(1, batches + 1):
        batch = learnt[torch.randint(len(learnt), (LESSONS_A_BATCH,))]
        network.zero_grad()
        sum(EMPHASIS.get(question, 1) * loss for question, loss, _ in marks(network, batch, course)).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        for stepper in optimisers + schedules:
            stepper.step()
        if done % 1000 == 0 or done == batches:
            print(done, examine(network, held_out, course), flush=True)
            Path(output).write_text(source(network))


if __name__ == "__main__":
    main(*sys.argv[1:])
