#pragma once

namespace freshet {

// A layer of the section of a river, a conduit or a culvert's barrel, from one depth up to that of the next
// row. Width, perimeter and roughness are linear in it. The fields are those of LAYER in lib/native.
struct Layer {
  double depth;
  double area;
  double width;
  double widening;
  double perimeter;
  double lengthening;
  double manning;  // the n that gives the whole section its conveyance
  double roughening;
  double fastest;  // the highest wave speed to reckon with below and in this layer

  double widthAt(double h) const { return width + widening * (h - depth); }
  double areaAt(double h) const { return area + (h - depth) * (width + 0.5 * widening * (h - depth)); }
  double perimeterAt(double h) const { return perimeter + lengthening * (h - depth); }
  double manningAt(double h) const { return manning + roughening * (h - depth); }
};

}  // namespace freshet
