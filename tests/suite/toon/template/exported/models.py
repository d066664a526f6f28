"""Writes the Pydantic exports in this folder: python3 models.py"""

import json
from datetime import date
from enum import Enum
from pathlib import Path
from typing import Annotated, Literal, Optional, Union

from pydantic import BaseModel, Field


class Currency(str, Enum):
    EUR = "eur"
    USD = "usd"


class Line(BaseModel):
    sku: str = Field(min_length=3, max_length=12)
    quantity: int = Field(gt=0, description="Whole units")
    price: Optional[float] = None


class Invoice(BaseModel):
    """A bill as it was printed."""

    issued: date
    currency: Currency = Field(description="That of the total")
    lines: list[Line] = Field(min_length=1)
    taxes: dict[str, float] = {}
    position: tuple[int, int]


class Cat(BaseModel):
    kind: Literal["cat"]
    lives: int = 9


class Dog(BaseModel):
    kind: Literal["dog"]
    tricks: set[str]


class Shelter(BaseModel):
    pets: list[Annotated[Union[Cat, Dog], Field(discriminator="kind")]]
    code: Union[int, str, None]


class Comment(BaseModel):
    text: str
    replies: list["Comment"]
    quoted: Optional["Comment"] = None


for model in [Invoice, Shelter, Comment]:
    path = Path(__file__).with_name(f"pydantic_{model.__name__.lower()}.json")
    path.write_text(json.dumps(model.model_json_schema()) + "\n")
